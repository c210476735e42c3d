//! Which file a picture means.

use crate::files::Files;
use crate::worksheet::items::Picture;

/// Those that LaTeX can include, the best first.
const ENDINGS: [&str; 4] = ["pdf", "png", "jpg", "jpeg"];

pub fn is_remote(address: &str) -> bool {
    address.contains("://") || address.starts_with("data:")
}

pub fn is_for_latex(path: &str) -> bool {
    let ending = path.rsplit_once('.').map_or("", |parts| parts.1);
    ENDINGS.iter().any(|known| known.eq_ignore_ascii_case(ending)) && !is_remote(path)
}

/// Its path from the worksheet's folder, or its address.
pub fn path(picture: &Picture, files: &dyn Files) -> String {
    let address = &picture.address;
    let is_elsewhere = picture.is_sought && !files.exists(address);
    is_elsewhere.then(|| files.find(address)).flatten().unwrap_or_else(|| address.clone())
}

/// A file beside `path` that differs only in having an ending that LaTeX takes.
pub fn for_latex(path: &str, files: &dyn Files) -> Option<String> {
    if is_for_latex(path) || is_remote(path) {
        return is_for_latex(path).then(|| path.into());
    }
    let stem =
        path.rsplit_once('.').filter(|parts| !parts.1.contains('/')).map_or(path, |parts| parts.0);
    ENDINGS.iter().map(|ending| format!("{stem}.{ending}")).find(|path| files.exists(path))
}
