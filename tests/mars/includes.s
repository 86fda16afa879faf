        .include "project/library.inc"
        .include "project/library.inc"
