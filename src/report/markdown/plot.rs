//! A plot as SVG. Its legend has mathematics, so that stands in the text below it.

use std::fmt::Write;

use crate::report::context::Figure;

pub struct Stroke {
    pub name: &'static str,
    colour: &'static str,
    dashes: &'static str,
}

pub const STROKES: [Stroke; 6] = [
    Stroke { name: "solid black", colour: "#000", dashes: "none" },
    Stroke { name: "dashed blue", colour: "#0b61a4", dashes: "7 4" },
    Stroke { name: "dotted red", colour: "#c1272d", dashes: "2 3" },
    Stroke { name: "dash-dotted green", colour: "#00795c", dashes: "8 3 2 3" },
    Stroke { name: "solid orange", colour: "#d98200", dashes: "none" },
    Stroke { name: "dashed purple", colour: "#7b3fa0", dashes: "12 6" },
];

/// The frame within the picture: left, top, width and height.
const FRAME: [f64; 4] = [70.0, 12.0, 470.0, 290.0];

type Point = (f64, f64);

/// What follows the name of a worksheet in that of its plot.
pub fn ending(number: usize) -> String {
    format!(".plot-{number}.svg")
}

fn points(piece: &str) -> Vec<Point> {
    let point = |pair: &str| {
        let (x, y) = pair.trim_matches(['(', ')']).split_once(',')?;
        Some((x.parse().ok()?, y.parse().ok()?))
    };
    piece.split_whitespace().filter_map(point).collect()
}

/// Multiples of 1, 2 or 5 times a power of ten, each with its label.
fn ticks((low, high): Point) -> Vec<(f64, String)> {
    let written = format!("{:e}", (high - low) / 7.0);
    let (mantissa, exponent) = written.split_once('e').unwrap_or(("1", "0"));
    let mantissa: f64 = mantissa.parse().unwrap_or(1.0);
    let factor = [1, 2, 5].into_iter().find(|&factor| factor as f64 >= mantissa).unwrap_or(10i64);
    let exact = |count: i64| {
        format!("{}e{exponent}", count.saturating_mul(factor)).parse().unwrap_or(f64::NAN)
    };
    let first = (low / exact(1)).ceil() as i64;
    let values = (0..12).map(|i| exact(first.saturating_add(i))).take_while(|&value| value <= high);
    let label = |value: f64| match value.abs() {
        0.0 | 1e-4..1e6 => value.to_string(),
        _ => format!("{value:e}"),
    };
    values.map(|value| (value, label(value).replace('-', "−"))).collect()
}

fn vertical_range(figure: &Figure, curves: &[Vec<Vec<Point>>]) -> Point {
    let given = figure
        .y_range
        .as_ref()
        .and_then(|(low, high)| Some((low.parse().ok()?, high.parse().ok()?)));
    given.unwrap_or_else(|| {
        let heights = curves.iter().flatten().flatten().map(|point| point.1);
        let low = heights.clone().reduce(f64::min).unwrap_or(0.0);
        let high = heights.reduce(f64::max).unwrap_or(0.0);
        let margin = if high > low { (high - low) / 16.0 } else { high.abs().max(1.0) };
        (low - margin, high + margin)
    })
}

pub fn svg(figure: &Figure) -> String {
    let curves =
        figure.curves.iter().map(|curve| curve.pieces.iter().map(|piece| points(piece)).collect());
    let curves: Vec<Vec<_>> = curves.collect();
    let across = (figure.from.parse().unwrap_or(0.0), figure.to.parse().unwrap_or(1.0));
    let (up, [left, top, width, height]) = (vertical_range(figure, &curves), FRAME);
    let x = |value: f64| left + width * (value - across.0) / (across.1 - across.0);
    let y = |value: f64| top + height * (up.1 - value) / (up.1 - up.0);
    let frame = format!(r#"<rect x="{left}" y="{top}" width="{width}" height="{height}""#);
    let mut svg = format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="560" height="330" viewBox="0 0 560 330" font-family="serif" font-size="13">
<rect width="560" height="330" fill="#fff"/>
<clipPath id="frame">{frame}/></clipPath>
"##
    );
    let mut grid = |line: String, place: String, label: String| {
        _ = writeln!(svg, r##"<path d="M{line}" stroke="#ddd"/><text {place}>{label}</text>"##);
    };
    for (at, label) in ticks(across).into_iter().map(|(value, label)| (x(value), label)) {
        let place = format!(r#"x="{at:.1}" y="{}" text-anchor="middle""#, top + height + 18.0);
        grid(format!("{at:.1} {top}v{height}"), place, label);
    }
    for (at, label) in ticks(up).into_iter().map(|(value, label)| (y(value), label)) {
        let place = format!(r#"x="{}" y="{:.1}" text-anchor="end""#, left - 6.0, at + 4.0);
        grid(format!("{left} {at:.1}h{width}"), place, label);
    }
    for (pieces, Stroke { colour, dashes, .. }) in curves.iter().zip(STROKES.iter().cycle()) {
        for piece in pieces {
            let points: Vec<_> =
                piece.iter().map(|point| format!("{:.1},{:.1}", x(point.0), y(point.1))).collect();
            _ = writeln!(
                svg,
                r#"<polyline clip-path="url(#frame)" fill="none" stroke="{colour}" stroke-width="1.5" stroke-dasharray="{dashes}" points="{}"/>"#,
                points.join(" ")
            );
        }
    }
    svg + &format!("{frame} fill=\"none\" stroke=\"#000\"/>\n</svg>")
}
