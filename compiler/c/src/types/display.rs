//! Writes a type as C would, for messages.

use super::{BASIC, Length, Qualifiers, Shape, Signature, Type, Types};
use crate::names::Names;

/// Parameter lists nested deeper than this are shown as `(...)`.
const LIST_DEPTH: u32 = 2;

impl Types<'_> {
    pub fn display(&self, ty: Type, names: &Names) -> String {
        self.write(ty, String::new(), 0, names)
    }

    /// The parameters of a function, which are empty for both `()` and `(void)`.
    pub fn display_params(&self, function: Type, names: &Names) -> String {
        let signature = self.signature(function).filter(|it| it.params != Some(&[]));
        signature.map_or(String::new(), |signature| self.params(signature, 0, names))
    }

    /// A declarator is built from the inside out: `inner` is what has been written so far.
    fn write(&self, ty: Type, inner: String, depth: u32, names: &Names) -> String {
        let qualifiers: String =
            [(Qualifiers::CONST, "const "), (Qualifiers::VOLATILE, "volatile ")]
                .into_iter()
                .filter_map(|(bit, word)| ty.qualifiers().contains(bit).then_some(word))
                .collect();
        let suffixed = |suffix: String| {
            if inner.starts_with(['*', '&']) {
                format!("({inner}){suffix}")
            } else {
                format!("{inner}{suffix}")
            }
        };
        let base = match self.shape(ty) {
            Shape::Pointer(target) => {
                let mark = if ty.is_reference() { "&".into() } else { format!("*{qualifiers}") };
                let inner = format!("{mark}{inner}").trim_end().to_string();
                return self.write(target, inner, depth, names);
            }
            Shape::Array(element, length) => {
                let length = match length {
                    Length::Known(length) => format!("[{length}]"),
                    Length::Unknown => "[]".to_string(),
                    Length::Variable(_) => "[*]".to_string(),
                };
                return self.write(element, suffixed(length), depth, names);
            }
            Shape::Function(signature) => {
                let list = format!("({})", self.params(signature, depth, names));
                return self.write(signature.result, suffixed(list), depth, names);
            }
            Shape::Basic if let Some(tag) = ty.enumeration().map(|at| self.enumerations[at]) => {
                format!("enum {}", tag.map_or("<anonymous>", |tag| names.text(tag)))
            }
            Shape::Basic => BASIC[ty.index()].0.to_string(),
            Shape::Record(_) if let Some(part) = self.complex_part(ty) => {
                format!("{} complex", BASIC[part.index()].0)
            }
            Shape::Record(id) => {
                let record = &self.records[id];
                let tag = record.tag.map_or("<anonymous>", |tag| names.text(tag));
                format!("{} {tag}", if record.is_union { "union" } else { "struct" })
            }
        };
        let gap = if inner.is_empty() || inner.starts_with('[') { "" } else { " " };
        format!("{qualifiers}{base}{gap}{inner}")
    }

    fn params(&self, signature: Signature, depth: u32, names: &Names) -> String {
        match signature.params {
            None => String::new(),
            Some([]) => "void".to_string(),
            Some(_) if depth == LIST_DEPTH => "...".to_string(),
            Some(params) => {
                let write = |&param| self.write(param, String::new(), depth + 1, names);
                let rest = signature.variadic.then(|| "...".to_string());
                params.iter().map(write).chain(rest).collect::<Vec<_>>().join(", ")
            }
        }
    }
}
