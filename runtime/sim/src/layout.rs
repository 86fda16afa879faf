//! Where things are in memory. The addresses are MARS's defaults.

/// The first instruction.
pub const TEXT: u32 = 0x0040_0000;
/// Room for four million instructions.
pub const TEXT_END: u32 = TEXT + (16 << 20);
/// Where `main` returns to. Nothing is there: reaching it ends the run.
pub const EXIT: u32 = TEXT - 4;
/// Names from `.extern`, and a compiler's small data: the 64 KiB that `$gp` reaches.
pub const SMALL_DATA: u32 = 0x1000_0000;
pub const GLOBAL_POINTER: u32 = 0x1000_8000;
pub const DATA: u32 = 0x1001_0000;
pub const SPIM_HEAP: u32 = 0x1002_0000;
pub const MARS_HEAP: u32 = 0x1004_0000;
/// Memory up to here can be used without asking for it, as in MARS.
pub const FREE_DATA_END: u32 = 0x1040_0000;
/// Neither static data nor the heap goes past here.
pub const DATA_END: u32 = 0x5000_0000;
pub const STACK_POINTER: u32 = 0x7fff_effc;
pub const STACK_END: u32 = 0x8000_0000;
pub const KERNEL_TEXT: u32 = 0x8000_0000;
pub const KERNEL_TEXT_END: u32 = KERNEL_TEXT + (1 << 20);
pub const EXCEPTION_HANDLER: u32 = 0x8000_0180;
pub const KERNEL_DATA: u32 = 0x9000_0000;
pub const KERNEL_DATA_END: u32 = KERNEL_DATA + (4 << 20);
/// Where MARS's graphical tools put their devices. Unless they are attached, it is plain memory.
pub const DEVICES: u32 = 0xffff_0000;

pub const PAGE_BITS: u32 = 16;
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
