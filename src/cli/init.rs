//! `idr init`.

use std::fs;
use std::io::{ErrorKind, Write};
use std::path::Path;

use super::{files, terminal};
use crate::diagnostic::Result;

const FILES: [(&str, &str); 4] = [
    ("worksheets/parts.md", include_str!("starter/parts.md")),
    ("paper.tex", include_str!("starter/paper.tex")),
    (".github/workflows/idr.yml", include_str!("starter/workflow.yml")),
    (".gitignore", include_str!("starter/gitignore")),
];

pub fn run(folder: &Path) -> Result<u8> {
    for (name, content) in FILES {
        let content = content.replace("{version}", env!("CARGO_PKG_VERSION"));
        let path = folder.join(name);
        let shown = path.strip_prefix(".").unwrap_or(&path).display();
        fs::create_dir_all(path.parent().unwrap_or(folder))
            .map_err(|error| files::unwritable(&path, error))?;
        match fs::File::create_new(&path).and_then(|mut file| file.write_all(content.as_bytes())) {
            Ok(()) => terminal::print(&format!("wrote {shown}")),
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {
                terminal::print(&format!("kept {shown}, which exists"))
            }
            Err(error) => return Err(files::unwritable(&path, error)),
        };
    }
    let place =
        if folder == Path::new(".") { String::new() } else { format!(", in {}", folder.display()) };
    terminal::print(&format!("\nNext{place}: `idr build --pdf`, then `pdflatex paper` twice."));
    Ok(0)
}
