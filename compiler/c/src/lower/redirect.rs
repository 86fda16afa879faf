//! `freopen` of a standard stream.
//!
//! `printf`, `cout` and the rest reach the console by HIR's instructions and services, not through a
//! `FILE`. In a program that has `freopen`, each of those becomes a call into the library's
//! redirect.c, which knows where the stream now leads.
//!
//! ```text
//! write @0_n          =>    arg @0_n, 0
//!                           call __hirc_redirected_number, 1
//! ```

use hirc_hir::{Callee, FuncId, Inst, InstKind, Operand, Program, Service, Symbol};

use crate::link::Redirection;

const STANDARD_OUTPUT: i32 = 1;

pub fn expand(program: &mut Program, hooks: Redirection<FuncId>) {
    let Redirection { services, number } = hooks;
    let hook_for = |service| services.iter().find(|hook| hook.0 == service).map(|hook| hook.1);
    let is_hook = |id| services.iter().any(|hook| hook.1 == id);
    for (_, function) in program.functions.iter_mut().filter(|&(id, _)| !is_hook(id)) {
        for Inst { mut kind, loc } in std::mem::take(&mut function.body) {
            let call = match &mut kind {
                InstKind::Write(value) => Some((number, vec![*value])),
                InstKind::WriteString(id) => {
                    let (text, length) = (Symbol::String(*id), program.strings[*id].len() as i32);
                    let args = vec![STANDARD_OUTPUT.into(), Operand::Symbol(text), length.into()];
                    hook_for(Service::Write).map(|hook| (hook, args))
                }
                InstKind::Call { callee, .. } => {
                    if let Callee::Service(service) = *callee {
                        *callee = hook_for(service).map_or(*callee, direct);
                    }
                    None
                }
                _ => None,
            };
            if let Some((hook, args)) = call {
                let arg_count = args.len() as u32;
                let args =
                    args.into_iter().zip(0..).map(|(value, index)| InstKind::Arg { value, index });
                function.body.extend(args.map(|kind| Inst { kind, loc }));
                kind =
                    InstKind::Call { dst: None, callee: direct(hook), arg_count, variadic: false };
            }
            function.body.push(Inst { kind, loc });
        }
    }
}

fn direct(function: FuncId) -> Callee {
    Callee::Direct(Symbol::Function(function))
}
