//! Memory as words: from a label or an address, or the stack cut into its frames.

use serde::Serialize;

use crate::inspect::MAX_FRAMES;
use crate::request::Result;
use crate::session::Session;

const WORD: u32 = 4;
/// The most words of one request, and of the whole stack.
const MAX_WORDS: u32 = 1024;
/// The most words of one frame, so that a large array does not hide the callers.
const MAX_FRAME_WORDS: usize = 128;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Cell {
    address: u32,
    /// `None` where there is no memory.
    bits: Option<u32>,
    /// The labels or the variable that start in this word.
    label: Option<String>,
    /// Whether it holds a return address.
    is_address: bool,
}

#[derive(Serialize)]
pub struct Frame {
    function: String,
    cells: Vec<Cell>,
}

fn cell(session: &Session, address: u32, names: &[(u32, String)]) -> Cell {
    let bytes: Option<Vec<_>> = session.debugger.memory(address, WORD).into_iter().collect();
    let bits = bytes.and_then(|bytes| bytes.try_into().ok()).map(u32::from_le_bytes);
    let own = names.iter().filter(|(at, _)| at.wrapping_sub(address) < WORD);
    let own: Vec<_> = own.map(|(_, name)| &**name).collect();
    Cell { address, bits, label: (!own.is_empty()).then(|| own.join(", ")), is_address: false }
}

/// The words from `offset` bytes past a label, or past the address that an expression gives.
pub fn cells(session: &Session, at: &str, offset: i32, words: u32) -> Result<Vec<Cell>> {
    let label = session.linked.program.address_of(at);
    let start = label.map_or_else(|| session.debugger.address(at), Ok)?;
    let start = (start - start % WORD).wrapping_add_signed(offset);
    let names: Vec<_> = session.debugger.labels().map(|it| (it.address, it.name.clone())).collect();
    let addresses = (0..words.min(MAX_WORDS)).map(|index| start.wrapping_add(index * WORD));
    Ok(addresses.map(|address| cell(session, address, &names)).collect())
}

/// The innermost frame first.
pub fn stack(session: &Session) -> Vec<Frame> {
    let (debugger, mut room) = (&session.debugger, MAX_WORDS as usize);
    let calls: Vec<_> = debugger.frames().take(MAX_FRAMES + 1).collect();
    let frame = |call: &hirc_debug::Frame| {
        let end = calls.get(call.number + 1).map_or(session.stack_top, |caller| caller.sp);
        let names = debugger.frame_contents(call.number);
        let addresses = (call.sp - call.sp % WORD..end).step_by(WORD as usize);
        let cells = addresses.take(room.min(MAX_FRAME_WORDS)).map(|at| cell(session, at, &names));
        let mut cells: Vec<_> = cells.collect();
        // Assembly that was written by hand has no names, but its return address can be told by its value.
        let site = debugger.simulator().calls().nth(call.number).map(|call| call.site);
        for cell in &mut cells {
            let distance = cell.bits.zip(site).map(|(bits, site)| bits.wrapping_sub(site));
            cell.is_address = distance.is_some_and(|it| it == WORD || it == 2 * WORD);
            if cell.is_address {
                cell.label.get_or_insert_with(|| "return address".into());
            }
        }
        room -= cells.len();
        Frame { function: call.place.function.clone(), cells }
    };
    calls.iter().take(MAX_FRAMES).map(frame).collect()
}
