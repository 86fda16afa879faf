//! The limit on output, for the engines that do not keep it themselves.

use std::io::{self, Write};

use hirc_host::Limits;

pub const OUTPUT_LIMIT: io::ErrorKind = io::ErrorKind::QuotaExceeded;

/// Passes on so many bytes, and then fails with [`OUTPUT_LIMIT`].
pub struct Limited<W> {
    inner: W,
    allowance: u64,
}

impl<W> Limited<W> {
    pub fn new(inner: W, limits: &Limits) -> Self {
        Limited { inner, allowance: limits.output.unwrap_or(u64::MAX) }
    }
}

impl<W: Write> Write for Limited<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.allowance == 0 && !bytes.is_empty() {
            return Err(OUTPUT_LIMIT.into());
        }
        let count = self.inner.write(&bytes[..self.allowance.min(bytes.len() as u64) as usize])?;
        self.allowance -= count as u64;
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}
