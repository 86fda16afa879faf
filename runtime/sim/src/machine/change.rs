//! For a debugger: changing a machine between instructions.

use super::{Register, Simulator};

impl Simulator {
    /// Sets the bits of a register. A new program counter also cancels a jump that is under way.
    pub fn set_register(&mut self, register: Register, bits: u32) {
        self.tracker.iter_mut().for_each(|it| it.0.set_register(register));
        let registers = &mut self.cpu.registers;
        match register {
            Register::Integer(0) => {}
            Register::Integer(number) => registers.integer[number] = bits,
            Register::Float(number) => registers.float[number] = bits,
            Register::System(number) => registers.system[number] = bits,
            Register::Hi => registers.hi = bits,
            Register::Lo => registers.lo = bits,
            Register::Pc => (self.progress.pc, self.cpu.pending) = (bits, None),
        }
    }

    /// Whether the program could store a byte at `address`.
    pub fn can_store(&self, address: u32) -> bool {
        self.is_data(address)
    }

    /// Stores bytes as the program would, so it ends the run if memory is used up.
    pub fn store(&mut self, address: u32, bytes: &[u8]) {
        if let Err(stop) = self.store_bytes(address, bytes) {
            self.stop(stop);
        }
    }
}
