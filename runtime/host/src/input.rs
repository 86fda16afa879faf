//! Standard input: the bytes that have come and are not yet read.
//!
//! A read that lacks bytes gives [`Stop::NeedsInput`], and is made again when more have come. So each
//! either takes nothing until it can finish, or remembers here how far it got.

use std::collections::VecDeque;

use crate::Stop;

/// The longest line that is read at once. The rest of it counts as the next line.
const MAX_LINE: usize = 1 << 24;

#[derive(Default)]
pub struct Input {
    ready: VecDeque<u8>,
    pub has_ended: bool,
    /// A byte that the program read and gave back.
    pub put_back: Option<u8>,
    /// How many of the ready bytes have been searched for the end of a line or word, so that none is twice.
    searched: usize,
    /// The integer that is half read.
    integer: Option<Integer>,
}

#[derive(Clone, Copy)]
struct Integer {
    is_negative: bool,
    /// `None` before the first digit.
    magnitude: Option<i64>,
}

fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

impl Input {
    pub fn give(&mut self, bytes: &[u8]) {
        self.ready.extend(bytes);
    }

    /// Makes bytes that were read the next to be read again.
    pub fn give_back(&mut self, bytes: Vec<u8>) {
        self.ready = bytes.into_iter().chain(self.ready.drain(..)).collect();
        self.searched = 0;
    }

    fn take(&mut self, count: usize) -> Vec<u8> {
        self.searched = 0;
        self.ready.drain(..count.min(self.ready.len())).collect()
    }

    /// What is ready, up to `most` bytes. None at all is the end of the input.
    pub fn some(&mut self, most: usize) -> Result<Vec<u8>, Stop> {
        if self.ready.is_empty() && most > 0 && !self.has_ended {
            return Err(Stop::NeedsInput);
        }
        Ok(self.take(most))
    }

    /// The number of bytes before the first that `is_last`, or before the input ends, but at most `most`.
    fn measure(&mut self, most: usize, is_last: impl Fn(u8) -> bool) -> Result<usize, Stop> {
        let end = most.min(self.ready.len());
        match (self.searched..end).find(|&at| is_last(self.ready[at])) {
            Some(length) => Ok(length),
            None if end == most || self.has_ended => Ok(end),
            None => {
                self.searched = end;
                Err(Stop::NeedsInput)
            }
        }
    }

    /// A line with its newline, or the first `most` bytes of one.
    pub fn line(&mut self, most: usize) -> Result<Vec<u8>, Stop> {
        let most = most.min(MAX_LINE);
        let length = self.measure(most, |byte| byte == b'\n')?;
        Ok(self.take((length + 1).min(most)))
    }

    /// The next bytes that have white space around them.
    pub fn word(&mut self) -> Result<Vec<u8>, Stop> {
        self.skip_space()?;
        let length = self.measure(MAX_LINE, is_space)?;
        Ok(self.put_back.take().into_iter().chain(self.take(length)).collect())
    }

    fn peek(&self) -> Result<Option<u8>, Stop> {
        match self.put_back.or(self.ready.front().copied()) {
            None if !self.has_ended => Err(Stop::NeedsInput),
            next => Ok(next),
        }
    }

    /// Takes the next byte if it is `wanted`.
    pub fn byte_if(&mut self, wanted: impl Fn(u8) -> bool) -> Result<Option<u8>, Stop> {
        let next = self.peek()?.filter(|&byte| wanted(byte));
        if next.is_some() && self.put_back.take().is_none() {
            self.ready.pop_front();
            self.searched = 0;
        }
        Ok(next)
    }

    /// Passes over white space. It is a fault if nothing follows.
    pub fn skip_space(&mut self) -> Result<(), Stop> {
        while self.byte_if(is_space)?.is_some() {}
        self.peek()?.map(drop).ok_or("end of input".into())
    }

    /// A decimal integer of 32 bits, with white space around it.
    pub fn integer(&mut self) -> Result<i32, Stop> {
        let mut integer = match self.integer {
            Some(begun) => begun,
            None => {
                self.skip_space()?;
                let sign = self.byte_if(|byte| matches!(byte, b'+' | b'-'))?;
                *self.integer.insert(Integer { is_negative: sign == Some(b'-'), magnitude: None })
            }
        };
        while let Some(digit) = self.byte_if(|byte| byte.is_ascii_digit())? {
            let tens = integer.magnitude.unwrap_or(0).saturating_mul(10);
            integer.magnitude = Some(tens.saturating_add((digit - b'0').into()));
            self.integer = Some(integer);
        }
        self.integer = None;
        let value = integer.magnitude.map(|size| if integer.is_negative { -size } else { size });
        match value.map(i32::try_from) {
            Some(Ok(value)) if self.peek()?.is_none_or(is_space) => Ok(value),
            _ => Err("invalid input".into()),
        }
    }
}
