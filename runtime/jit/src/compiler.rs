//! Cranelift, set up for this host.

use cranelift_codegen::Context;
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::Function;
use cranelift_codegen::isa::{self, CallConv, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use cranelift_native as host;

pub struct Compiler {
    isa: OwnedTargetIsa,
}

impl Compiler {
    /// There is none for a processor that the translator was not written for.
    pub fn for_host() -> Option<Compiler> {
        let is_known = cfg!(any(target_arch = "x86_64", target_arch = "aarch64"));
        let is_usual = cfg!(all(target_endian = "little", target_pointer_width = "64"));
        Compiler::new(host::builder().ok().filter(|_| is_known && is_usual)?)
    }

    fn new(isa: isa::Builder) -> Option<Compiler> {
        let mut flags = settings::builder();
        for (name, value) in [
            // The optimiser takes time, and gains nothing on what `emit` writes.
            ("opt_level", "none"),
            ("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }),
            ("unwind_info", "false"),
            // Windows wants each page of a large frame touched in turn.
            ("enable_probestack", "true"),
            ("probestack_strategy", "inline"),
        ] {
            flags.set(name, value).expect("Cranelift has this setting");
        }
        Some(Compiler { isa: isa.finish(settings::Flags::new(flags)).ok()? })
    }

    /// The host's convention for C functions.
    pub fn convention(&self) -> CallConv {
        self.isa.default_call_conv()
    }

    /// The machine code. There is none if it would call a library, as rounding does on the oldest x86-64.
    pub fn compile(&self, function: Function) -> Option<Vec<u8>> {
        #[cfg(feature = "check-aarch64")]
        {
            let other = isa::lookup_by_name("aarch64").ok().and_then(Compiler::new);
            let code = other.expect("the feature adds it").compile_alone(function.clone());
            assert!(code.is_some(), "this does not compile for AArch64:\n{function}");
        }
        self.compile_alone(function)
    }

    fn compile_alone(&self, function: Function) -> Option<Vec<u8>> {
        let mut context = Context::for_function(function);
        let result = context.compile(&*self.isa, &mut ControlPlane::default());
        debug_assert!(result.is_ok(), "{:?}", result.err());
        let code = result.ok().filter(|code| code.buffer.relocs().is_empty())?;
        Some(code.code_buffer().to_vec())
    }
}
