//! The C and Simple C front end of hirc.
