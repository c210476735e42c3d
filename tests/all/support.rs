//! Runs the binary, on its own or in a folder of worksheets.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

pub const BINARY: &str = env!("CARGO_BIN_EXE_idr");

#[derive(Debug)]
pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    pub fn of(command: &mut Command) -> Ran {
        let output = command.output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(!err.contains("panicked"), "{err}");
        Ran { status: output.status.code().unwrap_or(-1), out, err }
    }

    /// Requires this status, and these texts on standard error.
    #[track_caller]
    pub fn expect(self, status: i32, texts: &[&str]) -> Ran {
        assert!(
            self.status == status && texts.iter().all(|text| self.err.contains(text)),
            "wanted {status} {texts:?}, got {}\n{}{}",
            self.status,
            self.out,
            self.err
        );
        self
    }

    #[track_caller]
    pub fn quiet(self) -> Ran {
        assert!(self.status == 0 && self.err.is_empty(), "status {}\n{}", self.status, self.err);
        self
    }

    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap()
    }
}

pub fn eval(flags: &str, program: &str) -> Ran {
    Ran::of(Command::new(BINARY).arg("eval").args(flags.split_whitespace()).arg(program))
}

#[track_caller]
pub fn holds_with<S: AsRef<str>>(flags: &str, claims: &[S]) {
    let program: String =
        claims.iter().map(|claim| format!("assert {}\n", claim.as_ref())).collect();
    eval(flags, &program).quiet();
}

pub fn block(code: &str) -> String {
    format!("```idr\n{code}\n```\n\n")
}

pub struct Project(tempfile::TempDir);

impl Project {
    pub fn new() -> Project {
        Project(tempfile::tempdir().unwrap())
    }

    /// A project whose one worksheet is `worksheets/a.md`.
    pub fn with(worksheet: impl AsRef<[u8]>) -> Project {
        let project = Project::new();
        project.write("worksheets/a.md", worksheet);
        project
    }

    #[track_caller]
    pub fn built(worksheet: impl AsRef<[u8]>) -> Project {
        let project = Project::with(worksheet);
        project.run("build").expect(0, &[]);
        project
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    #[track_caller]
    pub fn edit(&self, name: &str, old: &str, new: &str) {
        let text = self.read(name);
        assert!(text.contains(old), "{old} is not in {text}");
        self.write(name, text.replace(old, new));
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(BINARY);
        command.current_dir(self.0.path()).args(arguments.split_whitespace());
        command
    }

    pub fn run(&self, arguments: &str) -> Ran {
        Ran::of(&mut self.command(arguments))
    }

    /// Runs a shell script in which `$0` is the binary.
    #[cfg(unix)]
    pub fn shell(&self, script: &str) -> Ran {
        Ran::of(Command::new("sh").current_dir(self.0.path()).args(["-c", script, BINARY]))
    }

    /// Every file below a folder.
    pub fn files(&self, folder: &str) -> BTreeMap<String, String> {
        let root = self.path(folder);
        let name =
            |path: &Path| path.strip_prefix(&root).unwrap().to_string_lossy().replace('\\', "/");
        let files = walkdir::WalkDir::new(&root)
            .into_iter()
            .flatten()
            .filter(|entry| entry.file_type().is_file());
        files.map(|entry| (name(entry.path()), fs::read_to_string(entry.path()).unwrap())).collect()
    }

    /// The body of the report of `a.md`.
    pub fn body(&self) -> String {
        self.read("output/a.tex").split_once("\\begin{document}").unwrap().1.into()
    }

    pub fn results(&self) -> Vec<serde_json::Value> {
        serde_json::from_str::<serde_json::Value>(&self.read("output/a.json")).unwrap()["results"]
            .as_array()
            .unwrap()
            .clone()
    }
}
