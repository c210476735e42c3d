//! Reads LaTeX as a mathematician would, into the language. It shares nothing with the writer.

const INVISIBLE: [&str; 12] = [
    "\\idrinner",
    "\\,",
    "\\!",
    "\\left",
    "\\right",
    "\\bigl",
    "\\bigr",
    "\\idrl",
    "\\idrr",
    "\\idrtimes",
    "\\idrdigits",
    "\\mathrm",
];

struct Reader {
    tokens: Vec<String>,
    position: usize,
}

/// The sides of an equation, or the one side of a formula.
pub fn read(latex: &str) -> Vec<String> {
    let (mut tokens, mut rest) = (Vec::new(), latex.trim());
    while !rest.is_empty() {
        let letters = rest[1..].bytes().take_while(u8::is_ascii_alphabetic).count();
        let length = match rest.starts_with('\\') {
            true => 1 + letters.max(1) + usize::from(rest.starts_with("\\idrbreak")),
            false => 1,
        };
        tokens.extend(
            Some(&rest[..length])
                .filter(|t| !INVISIBLE.contains(t) && !t.starts_with("\\idrbreak"))
                .map(String::from),
        );
        rest = rest[length..].trim_start();
    }
    let mut reader = Reader { tokens, position: 0 };
    let sides = reader.separated("=", Reader::sum);
    assert_eq!(reader.peek(), "", "in {latex}");
    sides
}

impl Reader {
    fn peek(&self) -> &str {
        self.tokens.get(self.position).map_or("", String::as_str)
    }

    fn next(&mut self) -> String {
        self.position += 1;
        self.tokens[self.position - 1].clone()
    }

    fn eat(&mut self, token: &str) -> bool {
        self.peek() == token && !self.next().is_empty()
    }

    fn between<T>(&mut self, open: &str, close: &str, inner: impl FnOnce(&mut Reader) -> T) -> T {
        assert_eq!(self.next(), open, "{:?}", self.tokens.concat());
        let inner = inner(self);
        assert_eq!(self.next(), close, "{:?}", self.tokens.concat());
        inner
    }

    fn separated(&mut self, separator: &str, item: fn(&mut Reader) -> String) -> Vec<String> {
        let mut items = vec![item(self)];
        while self.eat(separator) {
            items.push(item(self));
        }
        items
    }

    fn group(&mut self) -> String {
        self.between("{", "}", Reader::sum)
    }

    fn bracketed(&mut self) -> String {
        self.between("(", ")", Reader::sum)
    }

    fn word(&mut self) -> String {
        let mut depth = 0;
        let mut group = self.tokens[self.position..].iter().map_while(|token| {
            depth += i32::from(token == "(") - i32::from(token == ")");
            (depth > 0).then_some((depth, token.as_str()))
        });
        if group.any(|token| token == (1, "\\otimes")) {
            return self.between("(", ")", Reader::word);
        }
        self.separated("\\otimes", Reader::sum).join(", ")
    }

    fn sum(&mut self) -> String {
        let mut sum = if self.eat("-") { "-".into() } else { String::new() } + &self.term();
        while ["+", "-"].contains(&self.peek()) {
            sum += &(self.next() + &self.term());
        }
        format!("({sum})")
    }

    fn ends_term(&self) -> bool {
        ["", "+", "-", ")", "}", ",", ";", "=", "\\otimes", "\\odot"].contains(&self.peek())
    }

    fn term(&mut self) -> String {
        let mut term = self.factor();
        while !self.ends_term() {
            if self.eat("/") {
                term = format!("{term}/{}", self.factor());
                assert!(self.ends_term(), "a/bc is ambiguous");
            } else {
                let needs_dot = self.peek().ends_with("frac")
                    || self.peek().starts_with(|c: char| c.is_ascii_digit());
                assert!(
                    !needs_dot,
                    "this reads as a mixed number or an index: {}",
                    self.tokens.concat()
                );
                self.eat("\\cdot");
                term = format!("{term}*{}", self.factor());
            }
        }
        term
    }

    fn factor(&mut self) -> String {
        if self.eat("\\int") {
            return format!("Int({})", self.term());
        }
        let mut factor = self.atom();
        while self.eat("'") {
            factor = format!("D({factor})");
        }
        if !self.eat("^") {
            return factor;
        }
        let is_order = self.tokens[self.position + 1] == "(";
        let script = self.group();
        assert_ne!(script, "(1)");
        if is_order { format!("D({factor}, {script})") } else { format!("({factor})^{script}") }
    }

    fn atom(&mut self) -> String {
        match self.peek() {
            "(" => return self.bracketed(),
            "{" => {
                return match self.between("{", "}", Reader::next).as_str() {
                    "e" if self.eat("^") => format!("exp{}", self.group()),
                    "i" => "i".into(),
                    operator => format!("{operator}{}", self.bracketed()),
                };
            }
            _ => {}
        }
        let mut token = self.next();
        match token.as_str() {
            "\\frac" | "\\idrfrac" => format!("({}/{})", self.group(), self.group()),
            "\\sqrt" => format!("sqrt{}", self.group()),
            "\\exp" | "\\sin" | "\\cos" | "\\ln" | "\\arctan" => {
                let power = if self.eat("^") { self.group() } else { "1".into() };
                format!("({}({})^{power})", &token[1..], self.atom())
            }
            "\\partial" => format!("D{}", self.bracketed()),
            "\\sigma" => format!("I({})", self.between("(", ")", Reader::word)),
            "G" => format!(
                "G({})",
                self.between("(", ")", |r| (
                    r.separated(",", Reader::sum).join(", "),
                    r.next(),
                    r.next()
                )
                    .0)
            ),
            "c" if self.eat("_") => format!(
                "c({})",
                self.between("{", "}", |r| r.separated(",", Reader::sum)).join(", ")
            ),
            "c" | "\\varepsilon" => {
                let separator = if token == "c" { "," } else { "\\odot" };
                match &self.between("(", ")", |reader| reader.separated(separator, Reader::word))[..]
                {
                    [v, w] => format!("c([{v}], [{w}])"),
                    other => format!("eps({})", other.concat()),
                }
            }
            _ => {
                assert!(
                    token.chars().all(|c| c.is_ascii_alphanumeric()),
                    "{token} in {}",
                    self.tokens.concat()
                );
                while token.parse::<f64>().is_ok() && self.peek().parse::<u8>().is_ok() {
                    token += &self.next();
                }
                token
            }
        }
    }
}
