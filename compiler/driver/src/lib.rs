//! The `hirc` library.
