//! `#pragma pack`. Other pragmas mean nothing to hirc, and are dropped.

use crate::names::Names;
use crate::preprocess::token::{Kind, Token};
use crate::report::Reporter;

/// The token positions at which the packing changes, with its new value.
#[derive(Default)]
pub struct Packing(Vec<(usize, Option<u32>)>);

impl Packing {
    /// Takes the pragmas out of the tokens.
    pub fn extract(tokens: &mut Vec<Token>, names: &Names, report: &mut Reporter) -> Packing {
        let mut changes = Vec::new();
        let mut stack = vec![None];
        let mut position = 0;
        tokens.retain(|token| {
            if token.kind != Kind::Pragma {
                position += 1;
                return true;
            }
            let text = names.text(token.text).replace(' ', "");
            if let Some(args) = text.strip_prefix("#pragmapack(") {
                match apply(args.trim_end_matches(')'), &mut stack) {
                    Some(packing) => changes.push((position, packing)),
                    None => _ = report.unsupported(token.span, "this form of `#pragma pack`"),
                }
            }
            false
        });
        Packing(changes)
    }

    pub fn at(&self, position: usize) -> Option<u32> {
        let passed = self.0.partition_point(|&(at, _)| at <= position);
        self.0[..passed].last()?.1
    }
}

/// The packing after `#pragma pack(args)`, if that is a form that hirc knows.
fn apply(args: &str, stack: &mut Vec<Option<u32>>) -> Option<Option<u32>> {
    for arg in args.split(',') {
        match arg {
            "push" => stack.push(*stack.last()?),
            "pop" => stack.truncate((stack.len() - 1).max(1)),
            "" => *stack.last_mut()? = None,
            "1" | "2" | "4" | "8" | "16" => *stack.last_mut()? = arg.parse().ok(),
            _ => return None,
        }
    }
    stack.last().copied()
}
