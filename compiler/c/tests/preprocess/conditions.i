one
two
TWO
2 100 "other.c"
