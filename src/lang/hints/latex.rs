//! Pasted LaTeX as the plain text that it would be typed as.

/// Commands that only make room or size a bracket.
#[rustfmt::skip]
const LAYOUT: [&str; 17] = [
    ",", ";", "!", ":", " ", "quad", "left", "right", "big", "Big", "bigl", "bigr", "Bigl", "Bigr",
    "displaystyle", "limits", "nolimits",
];
const DEEPEST: usize = 40;

pub fn is_latex(line: &str) -> bool {
    let has_command = line.match_indices('\\').any(|(at, _)| !line[at + 1..].starts_with('['));
    !line.contains('"')
        && (has_command || line.contains("^{") || line.contains("_{") || line.starts_with('$'))
}

pub fn plain(line: &str) -> Option<String> {
    let mut reader = Reader { rest: line.trim_matches(['$', '.', ',', ' ']), depth: 0 };
    reader.group().filter(|_| reader.rest.is_empty())
}

struct Reader<'a> {
    rest: &'a str,
    depth: usize,
}

impl Reader<'_> {
    fn eat(&mut self, text: &str) -> bool {
        self.rest.trim_start().strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    /// Up to the `}` that ends the current group.
    fn group(&mut self) -> Option<String> {
        let mut text = String::new();
        while !self.rest.is_empty() && !self.rest.starts_with('}') {
            let is_braced = self.rest.starts_with('{');
            let item = self.item()?;
            text += &if is_braced { format!("({item})") } else { item };
        }
        Some(text)
    }

    fn argument(&mut self) -> Option<String> {
        self.rest = self.rest.trim_start();
        self.item()
    }

    /// A character, a command with its arguments, or what stands between braces.
    fn item(&mut self) -> Option<String> {
        let first = self.rest.chars().next()?;
        self.rest = &self.rest[first.len_utf8()..];
        self.depth += 1;
        let item = match first {
            _ if self.depth > DEEPEST => None,
            '{' => self.group().filter(|_| self.eat("}")),
            '\\' => self.command(),
            '^' => self.argument().map(|exponent| format!("^({exponent})")),
            '_' => self.argument().map(|index| format!("_{index}")),
            other => Some(other.into()),
        };
        self.depth -= 1;
        item
    }

    /// The lower and the upper script, in either order.
    fn scripts(&mut self) -> [Option<String>; 2] {
        self.eat("\\limits");
        let mut scripts = [None, None];
        while let Some(place) = ["_", "^"].into_iter().position(|mark| self.eat(mark)) {
            scripts[place] = self.argument();
        }
        scripts
    }

    fn command(&mut self) -> Option<String> {
        let length = self.rest.bytes().take_while(u8::is_ascii_alphabetic).count().max(1);
        let name;
        (name, self.rest) = self.rest.split_at_checked(length)?;
        Some(match name {
            _ if LAYOUT.contains(&name) => " ".into(),
            "cdot" | "times" => "*".into(),
            "to" => "->".into(),
            "frac" | "tfrac" | "dfrac" => {
                format!("(({})/({}))", self.argument()?, self.argument()?)
            }
            "binom" => format!(" binomial({}, {})", self.argument()?, self.argument()?),
            "sqrt" => format!(" sqrt({})", self.argument().filter(|argument| argument != "[")?),
            "mathrm" | "operatorname" | "text" | "rm" => format!(" {}", self.argument()?),
            "int" => {
                let (bounds, body) = (self.scripts(), self.group()?);
                let (integrand, variable) = without_differential(&body);
                match bounds {
                    [Some(a), Some(b)] => format!(" Int({integrand}, {variable}, {a}, {b})"),
                    _ => format!(" Int({integrand}, {variable})"),
                }
            }
            "sum" => {
                let ([start, end], body) = (self.scripts(), self.group()?);
                format!(" sum({body}, {}..{})", start?, end?)
            }
            "lim" => {
                let ([place, _], body) = (self.scripts(), self.group()?);
                format!(" limit({body}, {})", place?)
            }
            _ => format!(" {name} "),
        })
    }
}

/// The integrand and its variable. The differential may stand alone above a line.
fn without_differential(body: &str) -> (String, char) {
    let differentials = body.rmatch_indices('d').filter_map(|(at, _)| {
        let mut after = body[at + 1..].trim_start().chars();
        let variable = after.next().filter(char::is_ascii_alphabetic)?;
        let (before, after) = (body[..at].trim_end(), after.as_str());
        let one = if before.is_empty() || before.ends_with('(') { "1" } else { "" };
        (!after.starts_with(char::is_alphabetic))
            .then(|| (format!("{before}{one}{after}"), variable))
    });
    differentials.into_iter().next().unwrap_or_else(|| (body.into(), 'x'))
}
