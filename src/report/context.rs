//! What the templates are given. All strings are LaTeX, and `docs/templates.md` promises each field.

use serde::Serialize;

#[derive(Serialize)]
pub struct Empty {}

#[derive(Serialize)]
pub struct Document {
    pub title: String,
    pub authors: Vec<String>,
    pub date: String,
    #[serde(rename = "abstract")]
    pub summary: String,
    pub preamble: String,
    pub bibliography: String,
    pub bibliography_style: &'static str,
    pub body: String,
    pub has_plots: bool,
}

#[derive(Serialize)]
pub struct Results {
    pub name: String,
    pub results: Vec<Labelled>,
    pub has_plots: bool,
    pub has_images: bool,
    pub needs_symbols: bool,
    pub packages: String,
}

#[derive(Serialize)]
pub struct Labelled {
    pub label: String,
    pub block: String,
    pub value: String,
}

#[derive(Serialize)]
pub struct Block<'a> {
    pub label: &'a str,
    pub anchor: &'a str,
    pub caption: &'a str,
    pub listing: &'a str,
    pub items: &'a [Item],
}

#[derive(Serialize)]
pub struct Item {
    pub latex: String,
    pub note: String,
    pub is_numbered: bool,
    pub is_formula: bool,
}

#[derive(Serialize)]
pub struct Equation {
    pub left: String,
    pub relation: &'static str,
    pub right: String,
    pub is_long: bool,
}

#[derive(Serialize)]
pub struct Derivation {
    pub left: String,
    pub steps: Vec<Step>,
}

#[derive(Serialize)]
pub struct Step {
    pub rule: &'static str,
    pub latex: String,
}

#[derive(Serialize, Default)]
pub struct Table {
    pub caption: String,
    pub note: String,
    pub headers: Vec<Cell>,
    pub rows: Vec<Vec<Cell>>,
    pub is_prose: bool,
    pub is_long: bool,
}

#[derive(Serialize)]
pub struct Cell {
    pub latex: String,
    pub align: &'static str,
    #[serde(skip)]
    pub width: usize,
}

#[derive(Serialize)]
pub struct Figure {
    pub caption: String,
    pub variable: String,
    pub from: String,
    pub to: String,
    pub y_range: Option<(String, String)>,
    pub legend_columns: usize,
    pub curves: Vec<Curve>,
}

#[derive(Serialize)]
pub struct Curve {
    pub legend: String,
    pub pieces: Vec<String>,
}

#[derive(Serialize)]
pub struct Listing {
    pub lines: Vec<String>,
}

/// TeX cannot measure much more than this many characters, and a taller cell might not fit a page.
pub const WIDEST_MEASURED: usize = 500;
const MOST_COLUMNS: usize = 24;

impl Table {
    pub fn new(headers: Vec<Cell>, rows: Vec<Vec<Cell>>) -> Table {
        let is_long = headers.len() > MOST_COLUMNS
            || rows.iter().flatten().chain(&headers).any(|cell| cell.width > WIDEST_MEASURED);
        Table { headers, rows, is_long, ..Table::default() }
    }
}
