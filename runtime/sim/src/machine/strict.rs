//! Where a run under strict rules is less forgiving: the size of the heap, system calls and files.

use hirc_host::Descriptor;

use super::fault::Stop;
use super::{Simulator, files};
use crate::{Dialect, FaultKind, layout};

const LAST_SPIM_CALL: u32 = 17;
/// Read, write and append.
const MARS_FLAGS: [u32; 3] = [0, 1, 9];
/// MARS has 32 descriptors, of which the standard streams take three.
const MAX_MARS_FILES: usize = 29;

impl Simulator {
    /// The end of a sentence about a size, which says whose it is.
    pub(super) fn whose_limit(&self) -> &'static str {
        match self.program.dialect {
            _ if self.program.layout().is_compact() => ", which is all that this layout has",
            _ if !self.program.rules.strict => "",
            Dialect::Mars => ", which is all that MARS has",
            Dialect::Spim => ", which is all that SPIM has by default",
        }
    }

    /// Why `address` cannot be used, if only the strict sizes are in the way.
    pub(super) fn beyond_strict_data(&self, address: u32) -> Option<String> {
        let end = self.program.layout().free_data.end.max(self.progress.heap_end);
        let is_beyond = self.program.rules.strict
            && (end..layout::ROOMY.free_data.end.max(self.program.data_end)).contains(&address)
            && !self.program.layout().is_compact();
        is_beyond.then(|| {
            let limit = self.whose_limit();
            format!("past the end of the data at {end:#010x}{limit}; get large arrays from `sbrk`")
        })
    }

    pub(super) fn check_spim_call(&self, number: u32) -> Result<(), Stop> {
        if number > LAST_SPIM_CALL && self.program.is_strict(Dialect::Spim) {
            let message = format!("SPIM has no system call {}, only 1 to 17", number as i32);
            return Err(Stop::fault(FaultKind::BadSystemCall, message));
        }
        Ok(())
    }

    /// Lets the heap grow to `end`, if the layout has room.
    pub(super) fn fit_strict_heap(&mut self, end: u64) -> Result<(), Stop> {
        let layout = self.program.layout();
        if layout.is_roomy() {
            return Ok(());
        } else if end > layout.heap.end.into() {
            let (size, limit) = (layout.heap.len(), self.whose_limit());
            let message = format!("`sbrk` would take the heap past {size} bytes{limit}");
            return Err(Stop::fault(FaultKind::BadSystemCall, message));
        }
        // SPIM's memory ends exactly where its heap does.
        self.progress.is_fenced |= end > layout.free_data.end.into();
        Ok(())
    }

    pub(super) fn open(&mut self, name: Vec<u8>, flags: u32) -> Option<Descriptor> {
        let mode = files::open_mode(flags, self.program.dialect)?;
        if !self.program.is_strict(Dialect::Mars) {
            return self.host.open(&name, mode);
        }
        let names = &mut self.progress.open_names;
        let is_in_use = names.iter().any(|(open, _)| *open == name);
        if is_in_use || names.len() == MAX_MARS_FILES || !MARS_FLAGS.contains(&flags) {
            return None;
        }
        // MARS counts a file as open even if opening it fails.
        let file = self.host.open(&name, mode);
        names.push((name, file.map(|Descriptor(number)| number)));
        file
    }

    pub(super) fn close(&mut self, file: Descriptor) {
        self.progress.open_names.retain(|&(_, number)| number != Some(file.0));
        self.host.close(file);
    }
}
