        .include "project/library.inc"
        greet
        j    nowhere
        j    elsewhere
