//! The course languages of hirc, with their listings and machines.
