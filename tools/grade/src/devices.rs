//! A case's keys, and the picture that it expects.

use hirc_host::{Host, Keys, Press};
use hirc_sim::{Bitmap, Picture, Simulator};

use crate::{Cause, Verdict};

#[derive(Clone, Debug, Default)]
pub struct Devices {
    /// Keys or a time to stop attach them too.
    pub are_attached: bool,
    /// Without these, the keys are the case's input.
    pub keys: Option<Vec<u8>>,
    /// For a game that never exits: the milliseconds that it plays on after its last key.
    pub stop_after: Option<u32>,
    pub bitmap: Option<Bitmap>,
    /// What the bitmap must show at the end.
    pub picture: Option<Picture>,
}

impl Devices {
    /// Whether only the simulator can run the case.
    pub fn are_used(&self) -> bool {
        self.need_attaching() || self.bitmap.is_some()
    }

    fn need_attaching(&self) -> bool {
        self.are_attached || self.keys.is_some() || self.stop_after.is_some()
    }

    pub(crate) fn attach(&self, mut host: Host) -> Host {
        self.keys.iter().flatten().for_each(|&key| host.press(Press::Either(key)));
        match self.keys {
            Some(_) => host.with_devices(Keys::Scripted),
            None if self.need_attaching() => host.with_devices(Keys::Piped),
            None => host,
        }
    }

    pub(crate) fn check(&self, simulator: &Simulator) -> Result<(), Verdict> {
        let (Some(bitmap), Some(expected)) = (self.bitmap, &self.picture) else { return Ok(()) };
        let actual = simulator.picture(bitmap);
        let size = |picture: &Picture| format!("{}x{}", picture.columns, picture.rows);
        if size(expected) != size(&actual) {
            let why =
                format!("the picture is {}, and the bitmap {}", size(expected), size(&actual));
            return Err(Verdict::Failed(Cause::NotRun, why));
        }
        let pairs = (0..).zip(expected.pixels.iter().zip(&actual.pixels));
        let mut wrong = pairs.filter(|(_, (expected, actual))| expected != actual);
        let Some((index, (expected, got))) = wrong.next() else { return Ok(()) };
        let colour = |&[red, green, blue]: &[u8; 3]| format!("0x{red:02x}{green:02x}{blue:02x}");
        let why = format!(
            "{} of {} pixels, first at column {}, row {}\nexpected: {}\n     got: {}",
            1 + wrong.count(),
            actual.pixels.len(),
            index % actual.columns,
            index / actual.columns,
            colour(expected),
            colour(got),
        );
        Err(Verdict::Failed(Cause::WrongPicture, why))
    }
}
