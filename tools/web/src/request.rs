//! What can be asked of the module. `page/engine/protocol.ts` is the other side, with the replies.

use std::fmt::Display;

use serde::{Deserialize, Serialize};

use crate::inspect::{self, Radix};
use crate::session::{Launch, Motion, Session};
use crate::source::{Place, Source};
use crate::{cases, code, devices, memory, reference, text};

/// Why a request was refused, in words for the user.
#[derive(Debug, Serialize)]
pub struct Refusal(String);

impl<E: Display> From<E> for Refusal {
    fn from(error: E) -> Refusal {
        Refusal(error.to_string())
    }
}

pub type Result<T> = std::result::Result<T, Refusal>;

#[derive(Deserialize)]
#[serde(tag = "type", rename_all = "camelCase")]
enum Request {
    Reference,
    Decode { name: String, bytes: String, charset: Option<String> },
    Compile { source: Source },
    MachineCode { source: Source },
    Stages { source: Source },
    Cases { names: Vec<String> },
    Test { source: Source, case: String },
    Start(Launch),
    // The rest are about the run that was started last.
    Go { motion: Motion, backwards: bool },
    Advance { budget: u64, now: u64 },
    Interrupt,
    Input { text: Option<String> },
    Breakpoints { places: Vec<Place> },
    Act { action: devices::Action },
    Picture { bitmap: String },
    Snapshot,
    Select { frame: usize },
    Variables { format: Radix },
    Evaluate { expression: String, format: Radix },
    Assign { target: String, value: String },
    Memory { at: String, offset: i32, words: u32 },
    Stack,
    WrittenFiles,
}

/// Answers a request in JSON with `{"Ok": reply}` or `{"Err": text}`.
pub fn answer(request: &[u8], run: &mut Option<Session>) -> Vec<u8> {
    let refuse = |refusal| json(&Err::<(), Refusal>(refusal));
    try_answer(request, run).unwrap_or_else(refuse)
}

fn json(answer: &impl Serialize) -> Vec<u8> {
    serde_json::to_vec(answer).expect("an answer is plain data")
}

fn reply(reply: impl Serialize) -> Result<Vec<u8>> {
    Ok(json(&Ok::<_, ()>(reply)))
}

fn try_answer(request: &[u8], run: &mut Option<Session>) -> Result<Vec<u8>> {
    let session = run.as_mut().ok_or("no program is running");
    match serde_json::from_slice(request)? {
        Request::Reference => reply(reference::reference()),
        Request::Decode { name, bytes, charset } => {
            reply(text::decode(&name, &bytes, charset.as_deref())?)
        }
        Request::Compile { source } => reply(code::compile(&source)),
        Request::MachineCode { source } => reply(code::words(&source).unwrap_or_default()),
        Request::Stages { source } => reply(code::stages(&source)?),
        Request::Cases { names } => reply(cases::names(&names)),
        Request::Test { source, case } => reply(cases::test(&source, &case)),
        Request::Start(launch) => {
            // The old run's memory is freed before the new one takes any.
            *run = None;
            let problems;
            (*run, problems) = Session::start(launch);
            reply(problems)
        }
        Request::Go { motion, backwards } => reply(session?.go(motion, backwards)?),
        Request::Advance { budget, now } => reply(session?.advance(budget, now)),
        Request::Interrupt => {
            session?.debugger.interrupt();
            reply(())
        }
        Request::Input { text } => {
            session?.give_input(text.as_deref());
            reply(())
        }
        Request::Breakpoints { places } => reply(session?.set_breakpoints(places)?),
        Request::Act { action } => {
            devices::act(session?.debugger.host(), action);
            reply(())
        }
        Request::Picture { bitmap } => {
            reply(devices::picture(session?.debugger.simulator(), &bitmap)?)
        }
        Request::Snapshot => reply(inspect::snapshot(session?)),
        Request::Select { frame } => reply(session?.select(frame)?),
        Request::Variables { format } => reply(inspect::variables(&session?.debugger, format)),
        Request::Evaluate { expression, format } => {
            reply(inspect::evaluate(&session?.debugger, &expression, format))
        }
        Request::Assign { target, value } => reply(session?.assign(target, value)?),
        Request::Memory { at, offset, words } => {
            reply(memory::cells(session?, &at, offset, words)?)
        }
        Request::Stack => reply(memory::stack(session?)),
        Request::WrittenFiles => reply(session?.folder.written()),
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;

    const PROGRAM: &str = "#include <stdlib.h>\nint main(void) {\nint unset, *p = malloc(8);\n\
        p[0] = unset + 1;\nfree(p);\nreturn p[0];\n}";

    struct Page(Option<Session>);

    impl Page {
        fn ask(&mut self, request: Value) -> Value {
            let reply = answer(request.to_string().as_bytes(), &mut self.0);
            let mut reply: Value = serde_json::from_slice(&reply).unwrap();
            assert!(reply.get("Err").is_none(), "{reply}");
            reply["Ok"].take()
        }

        /// Why the motion under way stops, and the findings that are listed then.
        fn settle(&mut self) -> (Value, Value) {
            loop {
                let mut progress =
                    self.ask(json!({"type": "advance", "budget": 100_000, "now": 0}));
                if progress["state"]["type"] == "stopped" {
                    let findings = self.ask(json!({"type": "snapshot"}))["findings"].take();
                    return (progress["state"]["reason"].take(), findings);
                }
            }
        }

        fn go(&mut self, motion: &str, backwards: bool) -> (Value, Value) {
            self.ask(json!({"type": "go", "motion": motion, "backwards": backwards}));
            self.settle()
        }
    }

    fn source(files: Value) -> Value {
        json!({"files": files, "inputs": ["a.c"], "level": 2, "delaySlots": false, "spim": false})
    }

    fn checked(text: &str, run: bool) -> Page {
        let mut page = Page(None);
        page.ask(json!({
            "type": "start", "source": source(json!([{"name": "a.c", "text": text}])), "run": run,
            "check": true, "leaks": true, "arguments": [], "breakpoints": [],
        }));
        page
    }

    #[test]
    fn a_checked_run_lists_its_findings_with_their_notes() {
        let mut page = checked(PROGRAM, true);
        let (reason, findings) = page.settle();
        assert_eq!((reason, &findings[0]["place"]["line"]), (json!("ended"), &json!(4)));
        let freed = json!({"text": "it was freed", "place": {"file": "a.c", "line": 5}});
        assert_eq!(findings[1]["notes"][1], freed);
        assert_eq!(page.go("next", true).1, findings);
        let (_, leaks) =
            checked("#include <stdlib.h>\nint main(void) { malloc(1); }", true).settle();
        assert!(leaks[0]["message"].as_str().unwrap().contains("never freed"));
    }

    #[test]
    fn debugging_stops_at_each_finding() {
        let mut page = checked(PROGRAM, false);
        page.settle();
        for (reason, count) in [("finding", 1), ("ended", 2)] {
            let (stopped, findings) = page.go("continue", false);
            assert_eq!((stopped, findings.as_array().unwrap().len()), (json!(reason), count));
        }
    }

    #[test]
    fn a_case_can_ask_for_the_check() {
        let case = "check = true\n";
        let files = [("a.c", PROGRAM), ("t.toml", case), ("t.status", "1")];
        let files = files.map(|(name, text)| json!({"name": name, "text": text}));
        let outcome =
            Page(None).ask(json!({"type": "test", "source": source(json!(files)), "case": "t"}));
        assert!(outcome["detail"].as_str().unwrap().contains("a.c:4: check: `unset`"), "{outcome}");
    }
}
