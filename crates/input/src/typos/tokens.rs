//! Cuts any text into the words, numbers and signs of RON, and of what people write in its place.

/// Spaces from web pages and word processors, which RON does not take for blanks.
pub const ODD_SPACES: [char; 4] = ['\u{a0}', '\u{202f}', '\u{2009}', '\u{200b}'];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Word,
    Number,
    /// In quotes of any kind.
    Text,
    /// A text or comment without its end.
    Unclosed,
    /// One that starts with `#`. Those of RON are passed over.
    Comment,
    Open,
    Close,
    Sign,
    End,
}

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub starts_line: bool,
    /// That of the line which it stands in.
    pub indent: usize,
}

impl Token<'_> {
    pub const NONE: Self = Self { kind: Kind::End, text: "", starts_line: true, indent: 0 };

    pub fn starts_value(self) -> bool {
        matches!(self.kind, Kind::Word | Kind::Number | Kind::Text | Kind::Open)
    }

    pub fn ends_value(self) -> bool {
        matches!(self.kind, Kind::Word | Kind::Number | Kind::Text | Kind::Close)
    }
}

#[derive(Clone)]
pub struct Tokens<'a> {
    rest: &'a str,
    indent: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, indent: 0 }
    }

    pub fn next_token(&mut self) -> Token<'a> {
        let starts_line = self.skip_blanks();
        let (kind, length) = first_token(self.rest);
        let (text, rest) = self.rest.split_at(length);
        self.rest = rest;
        Token { kind, text, starts_line, indent: self.indent }
    }

    /// Goes past each further comma that a number follows.
    pub fn skip_numbers(&mut self) {
        let mut ahead = self.clone();
        while ahead.next_token().text == "," && ahead.next_token().kind == Kind::Number {
            *self = ahead.clone();
        }
    }

    /// Goes to the next comma, bracket or line.
    pub fn skip_value(&mut self) {
        loop {
            let mut ahead = self.clone();
            let token = ahead.next_token();
            let is_end = matches!(token.kind, Kind::Open | Kind::Close | Kind::End | Kind::Comment);
            if is_end || token.starts_line || token.text == "," {
                return;
            }
            *self = ahead;
        }
    }

    /// Also skips comments. Returns whether a line has ended.
    fn skip_blanks(&mut self) -> bool {
        let mut starts_line = false;
        loop {
            let trimmed = self
                .rest
                .trim_start_matches(|c: char| c.is_whitespace() && !ODD_SPACES.contains(&c));
            if let Some((_, indent)) =
                self.rest[..self.rest.len() - trimmed.len()].rsplit_once('\n')
            {
                starts_line = true;
                self.indent = indent.replace('\t', "    ").len();
            }
            self.rest = trimmed;
            let comment = if trimmed.starts_with("//") || trimmed.starts_with("#![") {
                Some(line_length(trimmed))
            } else {
                block_comment_length(trimmed)
            };
            match comment {
                Some(length) => self.rest = &trimmed[length..],
                None => return starts_line,
            }
        }
    }
}

fn line_length(text: &str) -> usize {
    text.find('\n').unwrap_or(text.len())
}

/// Comments of this kind nest.
fn block_comment_length(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut depth = usize::from(text.starts_with("/*"));
    let mut end = 2;
    while depth > 0 {
        match bytes.get(end..end + 2)? {
            b"/*" => depth += 1,
            b"*/" => depth -= 1,
            _ => {
                end += 1;
                continue;
            }
        }
        end += 2;
    }
    (end > 2).then_some(end)
}

fn first_token(text: &str) -> (Kind, usize) {
    let Some(first) = text.chars().next() else { return (Kind::End, 0) };
    let quoted = |length: Option<usize>| match length {
        Some(length) => (Kind::Text, length),
        None => (Kind::Unclosed, line_length(text)),
    };
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    let is_number =
        digits.strip_prefix('.').unwrap_or(digits).starts_with(|c: char| c.is_ascii_digit());
    match first {
        '(' | '[' | '{' => (Kind::Open, 1),
        ')' | ']' | '}' => (Kind::Close, 1),
        '#' => (Kind::Comment, line_length(text)),
        '/' if text.starts_with("/*") => (Kind::Unclosed, 2),
        '"' => quoted(string_length(text)),
        'r' if text[1..].trim_start_matches('#').starts_with('"') => {
            quoted(raw_string_length(text))
        }
        '\'' | '“' | '”' | '„' | '‘' => {
            let mut inner = text[..line_length(text)].char_indices().skip(1);
            quoted(inner.find(|(_, c)| "'\"“”‘’".contains(*c)).map(|(at, c)| at + c.len_utf8()))
        }
        '.' if text.starts_with("..") => {
            (Kind::Sign, if text[2..].starts_with(['=', '.']) { 3 } else { 2 })
        }
        _ if is_number => (Kind::Number, number_length(text)),
        _ if first.is_alphabetic() || first == '_' => (
            Kind::Word,
            text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len()),
        ),
        _ => (Kind::Sign, first.len_utf8()),
    }
}

/// RON lets a text span lines. One that does so and ends right before a word has lost its last quote.
fn string_length(text: &str) -> Option<usize> {
    let mut is_escaped = false;
    let mut inner = text.char_indices().skip(1);
    let (end, _) = inner.find(|&(_, c)| {
        let is_end = c == '"' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        is_end
    })?;
    (!text[end + 1..].starts_with(char::is_alphanumeric)).then_some(end + 1)
}

fn raw_string_length(text: &str) -> Option<usize> {
    let start = text.find('"')? + 1;
    let end = format!("\"{}", &text[1..start - 1]);
    Some(start + text[start..].find(&end)? + end.len())
}

fn number_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let is_hexadecimal = text.trim_start_matches(['+', '-']).starts_with("0x");
    let is_digit = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_digit);
    let belongs = |&at: &usize| match bytes[at] {
        b'0'..=b'9' | b'_' => true,
        byte if is_hexadecimal => byte == b'x' || byte.is_ascii_hexdigit(),
        b'.' => bytes.get(at + 1) != Some(&b'.'),
        b'e' | b'E' => {
            is_digit(at + 1) || matches!(bytes.get(at + 1), Some(b'+' | b'-')) && is_digit(at + 2)
        }
        b'+' | b'-' => matches!(bytes[at - 1], b'e' | b'E'),
        _ => false,
    };
    1 + (1..bytes.len()).take_while(belongs).count()
}
