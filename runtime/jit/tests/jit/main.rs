//! Translated code must do just what the interpreter does, so every test runs both and compares.

mod cases;
mod generate;
mod random;
mod twins;
