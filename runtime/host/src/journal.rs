//! A record of the world's answers. With it, a run that is rewound gets the same input, time and file
//! contents again, and repeats none of its effects.

/// An answer from outside.
#[derive(Clone)]
pub enum Reply {
    Failed,
    Number(u64),
    Bytes(Vec<u8>),
}

impl Reply {
    pub fn number(self) -> Option<u64> {
        if let Reply::Number(number) = self { Some(number) } else { None }
    }

    pub fn bytes(self) -> Option<Vec<u8>> {
        if let Reply::Bytes(bytes) = self { Some(bytes) } else { None }
    }
}

#[derive(Default)]
pub struct Journal {
    replies: Vec<Reply>,
    /// How many of the replies the run has had.
    pub position: usize,
}

impl Journal {
    /// The next answer, if the run has been here before.
    pub fn replay(&mut self) -> Option<Reply> {
        let reply = self.replies.get(self.position)?.clone();
        self.position += 1;
        Some(reply)
    }

    pub fn record(&mut self, reply: &Reply) {
        self.replies.push(reply.clone());
        self.position += 1;
    }
}
