//! The prompt, on a pseudo-terminal.

use std::fs::File;
use std::io::{Read, Write};
use std::process::Child;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use crate::support::Project;

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

struct Prompt {
    process: Child,
    keyboard: File,
    screen: Receiver<u8>,
}

impl Prompt {
    fn open(home: &Project) -> Prompt {
        let terminal = nix::pty::openpty(None, None).unwrap();
        let end = || terminal.slave.try_clone().unwrap();
        let mut command = home.command("eval");
        command.env("HOME", home.path("")).env("TERM", "xterm");
        let process = command.stdin(end()).stdout(end()).stderr(end()).spawn().unwrap();
        let keyboard = File::from(terminal.master);
        let (sender, screen) = mpsc::channel();
        let shown = std::io::BufReader::new(keyboard.try_clone().unwrap()).bytes();
        std::thread::spawn(move || shown.map_while(Result::ok).try_for_each(|b| sender.send(b)));
        let mut prompt = Prompt { process, keyboard, screen };
        prompt.expect("", "idr> ");
        prompt
    }

    /// Types `keys`, and waits for `answer`.
    #[track_caller]
    fn expect(&mut self, keys: &str, answer: &str) {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        let mut seen = Vec::new();
        while !seen.ends_with(answer.as_bytes()) {
            let Ok(byte) = self.screen.recv_timeout(PATIENCE) else {
                panic!("no {answer:?} in {:?}", String::from_utf8_lossy(&seen))
            };
            seen.push(byte);
        }
    }

    #[track_caller]
    fn answers(&mut self, keys: &str, answer: &str) {
        self.expect(keys, answer);
        self.expect("", "idr> ");
    }
}

impl Drop for Prompt {
    fn drop(&mut self) {
        _ = self.process.kill().and_then(|()| self.process.wait());
    }
}

#[test]
fn the_prompt_helps_completes_and_remembers() {
    let home = Project::new();
    let mut prompt = Prompt::open(&home);
    prompt.answers("help Int\r", "antiderivative");
    prompt.answers("help(Li)\r", "polylogarithm");
    prompt.answers("2x\r", "`2*x`");
    prompt.answers("factori\t7)\r", "5040");
    drop(prompt);
    let arrow_up = "\x1b[A";
    Prompt::open(&home).answers(&format!("{arrow_up}\r"), "5040");
}

#[test]
fn lines_typed_ahead_are_not_lost() {
    Prompt::open(&Project::new()).answers("a = (12\r+ 1)\rb = 11\ra*b\r", "143");
}
