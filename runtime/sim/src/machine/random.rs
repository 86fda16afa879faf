//! The generator that Java specifies for `java.util.Random`, so that a seed gives the numbers it does in MARS.

const MULTIPLIER: u64 = 0x5_deec_e66d;
const INCREMENT: u64 = 11;
const STATE_BITS: u32 = 48;

/// A linear congruential generator.
#[derive(Clone)]
pub struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(seed ^ MULTIPLIER)
    }

    pub fn bits(&mut self, count: u32) -> u32 {
        self.0 = self.0.wrapping_mul(MULTIPLIER).wrapping_add(INCREMENT) % (1 << STATE_BITS);
        (self.0 >> (STATE_BITS - count)) as u32
    }

    /// A number below `bound`, which is positive and below 2³¹.
    pub fn below(&mut self, bound: u32) -> u32 {
        if bound.is_power_of_two() {
            return self.bits(bound.ilog2());
        }
        // Draws from the last, incomplete run of `bound` values would favour small results.
        let fair = (1 << 31) / bound * bound;
        loop {
            let draw = self.bits(31);
            if draw < fair {
                return draw % bound;
            }
        }
    }

    pub fn single(&mut self) -> f32 {
        self.bits(24) as f32 / (1 << 24) as f32
    }

    pub fn double(&mut self) -> f64 {
        (u64::from(self.bits(26)) << 27 | u64::from(self.bits(27))) as f64 / (1u64 << 53) as f64
    }
}
