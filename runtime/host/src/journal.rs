//! A record of the world's answers. With it, a run that is rewound gets the same input, time and file
//! contents again, and repeats none of its effects.

use crate::Answer;

/// An answer from outside.
#[derive(Clone)]
pub enum Reply {
    Failed,
    Number(u64),
    Bytes(Vec<u8>),
    Answer(Answer),
}

impl Reply {
    pub fn number(self) -> Option<u64> {
        if let Reply::Number(number) = self { Some(number) } else { None }
    }

    pub fn answer(self) -> Answer {
        if let Reply::Answer(answer) = self { answer } else { Answer::Cancel }
    }

    pub fn bytes(self) -> Option<Vec<u8>> {
        if let Reply::Bytes(bytes) = self { Some(bytes) } else { None }
    }
}

/// What a question was about.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Topic {
    Input,
    File,
    Time,
    Panel,
}

#[derive(Default)]
pub struct Journal {
    replies: Vec<(Topic, Reply)>,
    /// How many of the replies the run has had.
    pub position: usize,
}

impl Journal {
    /// The next answer, if the run has been here before.
    pub fn replay(&mut self) -> Option<Reply> {
        let reply = self.replies.get(self.position)?.1.clone();
        self.position += 1;
        Some(reply)
    }

    pub fn record(&mut self, topic: Topic, reply: &Reply) {
        self.replies.push((topic, reply.clone()));
        self.position += 1;
    }

    /// Drops the answers still to come, and gives the input among them. It refuses if a file was
    /// used, because the file cannot be put back as it was.
    pub fn forget_future(&mut self) -> Option<Vec<u8>> {
        let used_file =
            |it: &(Topic, Reply)| matches!(it, (Topic::File, Reply::Number(_) | Reply::Bytes(_)));
        if self.replies[self.position..].iter().any(used_file) {
            return None;
        }
        let future = self.replies.drain(self.position..);
        Some(future.filter_map(|(_, reply)| reply.bytes()).flatten().collect())
    }
}
