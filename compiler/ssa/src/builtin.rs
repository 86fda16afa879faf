//! The functions of the C library whose meaning the passes know without reading their code.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    /// `malloc`, `calloc` and `aligned_alloc`
    Allocate,
    Realloc,
    Free,
    Memcpy,
    Memmove,
    Memset,
    Memcmp,
    Memchr,
    Strlen,
    Strcpy,
    Strncpy,
    Strcat,
    Strcmp,
    Strncmp,
    /// `strchr` and `strrchr`
    Strchr,
}

impl Builtin {
    /// A program's own function of the same name is none of these.
    pub(crate) fn of(function: &hirc_hir::Function) -> Option<Builtin> {
        use Builtin::*;
        if !function.library || function.variadic {
            return None;
        }
        Some(match (function.name.as_str(), function.params.len()) {
            ("malloc", 1) | ("calloc" | "aligned_alloc", 2) => Allocate,
            ("realloc", 2) => Realloc,
            ("free", 1) => Free,
            ("memcpy", 3) => Memcpy,
            ("memmove", 3) => Memmove,
            ("memset", 3) => Memset,
            ("memcmp", 3) => Memcmp,
            ("memchr", 3) => Memchr,
            ("strlen", 1) => Strlen,
            ("strcpy", 2) => Strcpy,
            ("strncpy", 3) => Strncpy,
            ("strcat", 2) => Strcat,
            ("strcmp", 2) => Strcmp,
            ("strncmp", 3) => Strncmp,
            ("strchr" | "strrchr", 2) => Strchr,
            _ => return None,
        })
    }

    pub fn manages_heap(self) -> bool {
        matches!(self, Builtin::Allocate | Builtin::Realloc | Builtin::Free)
    }
}
