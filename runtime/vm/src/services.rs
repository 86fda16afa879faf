//! HIR's services, by which a program reaches the host.

use std::time::Duration;

use hirc_hir::{Service, Type};
use hirc_host::{Descriptor, Host, OpenMode, Stop};

use crate::memory::{Memory, Region};
use crate::stop::{Result, error};

/// The result of a service that fails, and of reading at the end of the input.
const FAILED: i32 = -1;
const NO_KEYBOARD: i32 = -2;
/// The modes of [`Service::Open`], by number.
const MODES: [OpenMode; 3] = [OpenMode::READ, OpenMode::WRITE, OpenMode::APPEND];

/// Performs a service. One that has no result gives 0.
pub fn serve(service: Service, args: &[u64], memory: &mut Memory, host: &mut Host) -> Result<i32> {
    let [a, b, c] = std::array::from_fn(|at| args.get(at).map_or(0, |&cell| cell as u32));
    match service {
        Service::PutChar => host.print(&[a as u8])?,
        Service::PutStr => host.print(memory.c_string(a)?)?,
        Service::GetChar => return Ok(host.read_byte()?.map_or(FAILED, i32::from)),
        Service::UngetChar if a as i32 == FAILED => {}
        Service::UngetChar => host.unread_byte(a as u8),
        Service::Open => {
            let name = memory.c_string(a)?;
            let file = MODES.get(b as usize).and_then(|&mode| host.open(name, mode));
            return Ok(file.map_or(FAILED, |Descriptor(number)| number as i32));
        }
        Service::Read => {
            let buffer = memory.bytes_mut(b, c, 1)?;
            // Standard input is read by the character only.
            if Descriptor(a) == Descriptor::INPUT {
                return Ok(FAILED);
            }
            let Some(bytes) = host.read(Descriptor(a), c)? else { return Ok(FAILED) };
            buffer[..bytes.len()].copy_from_slice(&bytes);
            return Ok(bytes.len() as i32);
        }
        Service::Write => {
            let count = host.write(Descriptor(a), memory.bytes(b, c, 1)?)?;
            return Ok(count.map_or(FAILED, |count| count as i32));
        }
        Service::Close => drop(host.close(Descriptor(a))),
        Service::Sbrk => return Ok(memory.grow(Region::Static, a.into(), 8)? as i32),
        Service::Exit => return Err(Stop::exit(a as u8).into()),
        Service::Seconds => return Ok(host.now().as_secs() as i32),
        Service::Milliseconds => return Ok(host.now().as_millis() as i32 & i32::MAX),
        Service::Sleep => host.sleep(Duration::from_millis((a as i32).max(0) as u64)),
        Service::Note => {}
        Service::Key => return Ok(NO_KEYBOARD),
        Service::Argument | Service::Guard | Service::Unwind => {
            unreachable!("the machine does these itself")
        }
    }
    Ok(0)
}

/// Puts a word of the command line in memory, and gives its address.
pub fn argument(words: &[String], number: u32, memory: &mut Memory) -> Result<u32> {
    let Some(word) = words.get((number as usize).wrapping_sub(1)) else { return Ok(0) };
    let address = memory.grow(Region::Static, word.len() as u64 + 1, 1)?;
    memory.bytes_mut(address, word.len() as u32, 1)?.copy_from_slice(word.as_bytes());
    Ok(address)
}

/// The `read` instruction for an `f32` or `f64`. It gives the number's bits.
pub fn read_real(host: &mut Host, ty: Type) -> Result<u64> {
    let word = host.read_word()?;
    let word = String::from_utf8_lossy(&word);
    let bits = match ty {
        Type::F32 => word.parse().map(|real: f32| real.to_bits().into()),
        _ => word.parse().map(f64::to_bits),
    };
    bits.or_else(|_| error("invalid input"))
}
