# __write(descriptor, address, length): the number of bytes taken.
__write:
        j       __send
