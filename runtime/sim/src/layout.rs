//! Where things are in memory.

use std::ops::Range;

/// The first instruction, in every layout but the compact ones. Only there does code run at full speed.
pub const TEXT: u32 = 0x0040_0000;
/// Where `main` returns to. Nothing is there: reaching it ends the run.
pub const EXIT: u32 = TEXT - 4;
/// A compiler's code counts on this `$gp`.
pub const GLOBAL_POINTER: u32 = 0x1000_8000;
/// Neither static data nor the heap goes past here, and the stack goes no lower.
pub const DATA_END: u32 = 0x5000_0000;
pub const STACK_END: u32 = 0x8000_0000;

/// The addresses and sizes of the segments.
#[derive(Debug, PartialEq, Eq)]
pub struct Layout {
    pub text: Range<u32>,
    pub kernel_text: Range<u32>,
    pub exception_handler: u32,
    /// Names from `.extern`, and a compiler's small data: what `$gp` reaches.
    pub small_data: Range<u32>,
    pub global_pointer: u32,
    /// Where `.data` starts.
    pub data: u32,
    /// Where the assembler may put data.
    pub data_room: Range<u32>,
    /// What a program can use without asking for it.
    pub free_data: Range<u32>,
    /// From where `sbrk` starts to as far as it can go.
    pub heap: Range<u32>,
    pub stack: Range<u32>,
    pub stack_pointer: u32,
    /// The highest byte of the program's arguments.
    pub stack_base: u32,
    pub kernel_data: Range<u32>,
    /// Where MARS's graphical tools put their devices.
    pub devices: Range<u32>,
}

/// MARS's addresses with more room, which is what a program gets unless it asks for another layout.
pub const ROOMY: Layout = Layout {
    text: TEXT..TEXT + (16 << 20),
    kernel_text: 0x8000_0000..0x8010_0000,
    exception_handler: 0x8000_0180,
    small_data: 0x1000_0000..0x1001_0000,
    global_pointer: GLOBAL_POINTER,
    data: 0x1001_0000,
    data_room: 0x1000_0000..DATA_END,
    free_data: 0x1000_0000..0x1040_0000,
    heap: 0x1004_0000..DATA_END,
    stack: DATA_END..STACK_END,
    stack_pointer: 0x7fff_effc,
    stack_base: 0x7fff_fffc,
    kernel_data: 0x9000_0000..0x9040_0000,
    devices: 0xffff_0000..u32::MAX,
};

/// MARS's default: 4 MiB for each segment.
pub const MARS: Layout = Layout {
    text: TEXT..0x0080_0000,
    kernel_text: 0x8000_0000..0x8040_0000,
    heap: 0x1004_0000..0x103f_fffc,
    stack: 0x7fc0_0000..STACK_END,
    ..ROOMY
};

/// SPIM's default. It lets `.space` pass the end of the data, and faults when that memory is used.
pub const SPIM: Layout = Layout {
    text: TEXT..0x0041_0000,
    kernel_text: 0x8000_0000..0x8001_0000,
    free_data: 0x1000_0000..0x1002_0000,
    heap: 0x1002_0000..0x1010_0000,
    stack: 0x7ffc_0000..STACK_END,
    kernel_data: 0x9000_0000..0x9001_0000,
    ..ROOMY
};

pub const DATA_AT_ZERO: Layout = Layout {
    text: 0x3000..0x3ffc,
    kernel_text: 0x4000..0x4ffc,
    exception_handler: 0x4180,
    small_data: 0x1000..0x2000,
    global_pointer: 0x1800,
    data: 0,
    data_room: 0..0x2fff,
    free_data: 0..0x2fff,
    heap: 0x2000..0x2ffc,
    stack: 0x2001..0x2ffd,
    stack_pointer: 0x2ffc,
    stack_base: 0x2ffc,
    kernel_data: 0x5000..0x7eff,
    devices: 0x7f00..0x7fff,
};

pub const TEXT_AT_ZERO: Layout = Layout {
    text: 0..0x0ffc,
    data: 0x2000,
    data_room: 0x1000..0x3fff,
    free_data: 0x1000..0x3fff,
    heap: 0x3000..0x3ffc,
    stack: 0x3001..0x3ffd,
    stack_pointer: 0x3ffc,
    stack_base: 0x3ffc,
    ..DATA_AT_ZERO
};

impl Default for &Layout {
    fn default() -> Self {
        &ROOMY
    }
}

impl Layout {
    /// Whether every address fits the constant of one instruction.
    pub fn is_compact(&self) -> bool {
        self.text.start != TEXT
    }

    pub fn is_roomy(&self) -> bool {
        self.stack == ROOMY.stack
    }

    pub fn is_kernel(&self, address: u32) -> bool {
        address >= self.kernel_text.start
    }

    /// Whether an instruction could stand at `address`.
    pub fn is_text(&self, address: u32) -> bool {
        self.text.contains(&address) || self.kernel_text.contains(&address)
    }

    /// Whether `address` can hold data before the heap has grown.
    pub fn is_data(&self, address: u32) -> bool {
        let segments = [&self.free_data, &self.stack, &self.kernel_data, &self.devices];
        segments.iter().any(|segment| segment.contains(&address))
    }
}

/// The bits of an address that lie inside a page.
pub const PAGE_BITS: u32 = 16;
/// The bytes in a page.
pub const PAGE_SIZE: usize = 1 << PAGE_BITS;

/// The unit in which memory is allocated.
pub type Page = [u8; PAGE_SIZE];

pub fn zeroed_page() -> Box<Page> {
    vec![0; PAGE_SIZE].try_into().expect("the length is a page's")
}

/// The page that holds `address`, and the offset in it.
#[inline(always)]
pub fn split(address: u32) -> (usize, usize) {
    ((address >> PAGE_BITS) as usize, address as usize % PAGE_SIZE)
}
