//! The flat, little-endian, 32-bit memory.
//!
//! The top three bits of an address choose a region. Each region is a vector that is exactly as
//! long as the part in use, so that a wild pointer is noticed.
//!
//! ```text
//! 0x0040_0000  functions, which cannot be read
//! 0x2000_0000  strings and constant data, other static data, then what `.sbrk` gives
//! 0x4000_0000  arrays
//! 0x6000_0000  slots and variadic arguments, growing upwards
//! ```

use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};
use hirc_hir::{DataId, DataItem, FuncId, Program, StringId, Symbol, Type, Width};
use hirc_host::{Limit, Stop};

use crate::stop::{Result, error};

const REGION_BITS: u32 = 29;
const REGION_SIZE: u32 = 1 << REGION_BITS;
const FUNCTIONS: u32 = 0x0040_0000;
const EXTERNS: u32 = 0x1000_0000;
/// An address this near to 0 comes from a null pointer.
const NULL_PAGE: u32 = 4096;

#[derive(Clone, Copy)]
pub enum Region {
    Static = 1,
    Arrays = 2,
    Stack = 3,
}

impl Region {
    pub fn base(self) -> u32 {
        (self as u32) << REGION_BITS
    }
}

/// Where the program's symbols are.
#[derive(Default)]
pub struct Layout {
    strings: PrimaryMap<StringId, u32>,
    data: SecondaryMap<DataId, u32>,
}

impl Layout {
    pub fn address(&self, symbol: Symbol) -> u32 {
        match symbol {
            Symbol::Function(id) => FUNCTIONS + 4 * id.as_u32(),
            Symbol::Extern(id) => EXTERNS + 4 * id.as_u32(),
            Symbol::String(id) => self.strings[id],
            Symbol::Data(id) => self.data[id],
        }
    }
}

/// The function at an address.
pub fn function_at(program: &Program, address: u32) -> Result<FuncId> {
    let index = address.wrapping_sub(FUNCTIONS) as usize / 4;
    if address.is_multiple_of(4) && index < program.functions.len() {
        Ok(FuncId::new(index))
    } else if address < NULL_PAGE {
        error("null pointer: call of a function")
    } else {
        error(format!("wild pointer: call of 0x{address:08x}, where there is no function"))
    }
}

/// Lays out and fills the static data.
pub fn load(program: &Program, limit: u64) -> Result<(Layout, Memory)> {
    let mut memory = Memory { limit, ..Memory::default() };
    let mut layout = Layout::default();
    for string in program.strings.values() {
        layout.strings.push(memory.grow(Region::Static, string.len() as u64 + 1, 4)?);
    }
    for constant in [true, false] {
        memory.writable_from = memory.end(Region::Static);
        for (id, data) in program.data.iter().filter(|(_, data)| data.constant == constant) {
            memory.grow(Region::Static, if data.array { 4 } else { 0 }, 4)?;
            layout.data[id] = memory.grow(Region::Static, data.size.into(), data.align)?;
        }
    }
    for (id, string) in &program.strings {
        memory.place(layout.strings[id], string);
    }
    for (id, data) in &program.data {
        let mut at = layout.data[id];
        if data.array {
            memory.make_array(at, data.size / 4);
        }
        for item in &data.items {
            match *item {
                DataItem::Bytes(ref bytes) => memory.place(at, bytes),
                DataItem::Half(value) => memory.place(at, &value.to_le_bytes()),
                DataItem::Word(value) => memory.place(at, &value.to_le_bytes()),
                DataItem::Address(symbol, offset) => {
                    memory.place(
                        at,
                        &layout.address(symbol).wrapping_add_signed(offset).to_le_bytes(),
                    );
                }
                DataItem::Zeros(_) => {}
            }
            at += item.size();
        }
    }
    Ok((layout, memory))
}

#[derive(Default)]
pub struct Memory {
    regions: [Vec<u8>; 8],
    /// For each word of each region, a bit that says whether an array starts there.
    array_starts: [Vec<u64>; 8],
    /// Everything below is constant.
    writable_from: u32,
    limit: u64,
}

fn split(address: u32) -> (usize, usize) {
    ((address >> REGION_BITS) as usize, (address % REGION_SIZE) as usize)
}

impl Memory {
    pub fn region(&self, region: Region) -> &[u8] {
        &self.regions[region as usize]
    }

    pub fn end(&self, region: Region) -> u32 {
        region.base() + self.region(region).len() as u32
    }

    /// Adds zeroed bytes to a region, and gives their address.
    pub fn grow(&mut self, region: Region, size: u64, align: u32) -> Result<u32> {
        let old = self.region(region).len() as u64;
        let start = old.next_multiple_of(align.into());
        let others = match region {
            Region::Static => self.region(Region::Arrays).len(),
            Region::Arrays => self.region(Region::Static).len(),
            Region::Stack => 0,
        };
        if start + size >= REGION_SIZE.into() || start + size + others as u64 > self.limit {
            return Err(Stop::from(Limit::Memory(self.limit)).into());
        }
        self.regions[region as usize].resize((start + size) as usize, 0);
        Ok(region.base() + start as u32)
    }

    /// Gives back the part of a region from `address` on.
    pub fn shrink(&mut self, address: u32) {
        let (region, offset) = split(address);
        self.regions[region].truncate(offset);
    }

    /// Writes, without checks, to memory that was just allocated.
    pub fn place(&mut self, address: u32, bytes: &[u8]) {
        let (region, offset) = split(address);
        self.regions[region][offset..][..bytes.len()].copy_from_slice(bytes);
    }

    pub fn make_array(&mut self, address: u32, length: u32) {
        self.place(address - 4, &length.to_le_bytes());
        let (region, offset) = split(address);
        let (bits, word) = (&mut self.array_starts[region], offset / 4);
        bits.resize(bits.len().max(word / 64 + 1), 0);
        bits[word / 64] |= 1 << (word % 64);
    }

    pub fn forget_array(&mut self, address: u32) {
        let (region, offset) = split(address);
        self.array_starts[region][offset / 256] &= !(1 << (offset / 4 % 64));
    }

    /// The address of an array's element.
    #[inline]
    pub fn element(&self, array: u32, index: u32) -> Result<u32> {
        let (region, offset) = split(array);
        let bits = self.array_starts[region].get(offset / 256).copied().unwrap_or(0);
        if !array.is_multiple_of(4) || bits >> (offset / 4 % 64) & 1 == 0 {
            return error("not an array");
        }
        let length = self.load(array - 4, 4)? as u32;
        if index >= length {
            return out_of_bounds(index as i32, length as i32);
        }
        Ok(array.wrapping_add(index.wrapping_mul(4)))
    }

    /// Reads 1, 2, 4 or 8 bytes.
    #[inline(always)]
    pub fn load(&self, address: u32, size: u32) -> Result<u64> {
        let mut value = [0; 8];
        value[..size as usize].copy_from_slice(self.bytes(address, size, size)?);
        Ok(u64::from_le_bytes(value))
    }

    #[inline(always)]
    pub fn store(&mut self, address: u32, size: u32, value: u64) -> Result<()> {
        self.bytes_mut(address, size, size)?.copy_from_slice(&value.to_le_bytes()[..size as usize]);
        Ok(())
    }

    // Each arm of these two has a constant size, and so compiles to one access.

    #[inline(always)]
    pub fn load_as(&self, address: u32, width: Width, ty: Type) -> Result<u64> {
        Ok(match width {
            Width::Byte => (self.load(address, 1)? as i8 as u32).into(),
            Width::ByteU => self.load(address, 1)?,
            Width::Half => (self.load(address, 2)? as i16 as u32).into(),
            Width::HalfU => self.load(address, 2)?,
            Width::Full if ty.size() == 4 => self.load(address, 4)?,
            Width::Full => self.load(address, 8)?,
        })
    }

    #[inline(always)]
    pub fn store_sized(&mut self, address: u32, size: u8, value: u64) -> Result<()> {
        match size {
            1 => self.store(address, 1, value),
            2 => self.store(address, 2, value),
            4 => self.store(address, 4, value),
            _ => self.store(address, 8, value),
        }
    }

    #[inline(always)]
    pub fn bytes(&self, address: u32, size: u32, align: u32) -> Result<&[u8]> {
        let (region, offset) = split(address);
        match self.regions[region].get(offset..offset.saturating_add(size as usize)) {
            Some(bytes) if address & (align - 1) == 0 => Ok(bytes),
            _ if size == 0 => Ok(&[]),
            found => bad_access("read from", address, align, found.is_some()),
        }
    }

    #[inline(always)]
    pub fn bytes_mut(&mut self, address: u32, size: u32, align: u32) -> Result<&mut [u8]> {
        let (region, offset) = split(address);
        match self.regions[region].get_mut(offset..offset.saturating_add(size as usize)) {
            _ if size == 0 => Ok(&mut []),
            Some(_) if address < self.writable_from => error("write to a string or constant"),
            Some(bytes) if address & (align - 1) == 0 => Ok(bytes),
            found => bad_access("write to", address, align, found.is_some()),
        }
    }

    pub fn copy(&mut self, to: u32, from: u32, size: u32, align: u32) -> Result<()> {
        let bytes = self.bytes(from, size, align)?.to_vec();
        self.bytes_mut(to, size, align)?.copy_from_slice(&bytes);
        Ok(())
    }

    /// The bytes before the first NUL.
    pub fn c_string(&self, address: u32) -> Result<&[u8]> {
        let mut end = address;
        while self.load(end, 1)? != 0 {
            end += 1;
        }
        self.bytes(address, end - address, 1)
    }
}

#[cold]
pub fn out_of_bounds<T>(index: i32, length: i32) -> Result<T> {
    error(format!("array index out of bounds: index {index}, length {length}"))
}

#[cold]
fn bad_access<T>(access: &str, address: u32, align: u32, mapped: bool) -> Result<T> {
    let access = format!("{access} 0x{address:08x}");
    if mapped {
        error(format!("misaligned pointer: {access}, which is not a multiple of {align}"))
    } else if (address as i32).unsigned_abs() < NULL_PAGE {
        error(format!("null pointer: {access}"))
    } else {
        error(format!("wild pointer: {access}, where there is no memory"))
    }
}
