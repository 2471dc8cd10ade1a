//! Finds the mistakes of syntax that people make in RON, each with its right form.
//!
//! `ron` stops at the first character that it does not expect. Once it has refused a text, this
//! module reads the whole of it leniently, to say what was meant.

mod tokens;

use crate::error::Error;
use crate::text::Text;
use crate::unit::{Unit, scaled};
use tokens::{Kind, ODD_SPACES, Token, Tokens};

/// More would bury the first.
pub const MOST_MISTAKES: usize = 10;

pub const WINDOWS_PATH: &str = "a backslash starts an escape in RON; write a Windows path with forward slashes, as in \"C:/data/input.csv\", or as a raw string, r\"C:\\data\\input.csv\"";

/// None if the mistake is of no known kind.
pub fn find(text: &Text) -> Option<Error> {
    let mut reader = Reader { text, open: Vec::new(), dedented: None, found: Vec::new() };
    let mut tokens = Tokens::new(&text.content);
    let mut before = Token::NONE;
    while reader.found.len() < MOST_MISTAKES {
        let token = tokens.next_token();
        if !reader.follow_brackets(token) {
            break;
        }
        before = reader.check(before, token, &mut tokens);
    }
    reader.found.sort_by_key(|(offset, _)| *offset);
    let errors = reader.found.into_iter().map(|(offset, cause)| text.error(offset, cause));
    errors.reduce(Error::and)
}

/// A bracket that has been opened.
#[derive(Clone, Copy)]
struct Open<'a> {
    token: Token<'a>,
    /// The latest field within it.
    field: Option<&'a str>,
}

struct Reader<'a> {
    text: &'a Text,
    open: Vec<Open<'a>>,
    /// The first bracket that was still open when the indentation said that it had ended.
    dedented: Option<Token<'a>>,
    found: Vec<(usize, String)>,
}

impl<'a> Reader<'a> {
    fn add(&mut self, token: Token, cause: impl Into<String>) {
        self.found.push((self.text.offset_of(token.text), cause.into()));
    }

    /// Returns whether it makes sense to read on.
    fn follow_brackets(&mut self, token: Token<'a>) -> bool {
        let innermost = self.open.last().map(|open| open.token);
        if let Some(opener) = innermost.filter(|_| token.starts_line && self.open.len() > 1) {
            let is_closer = token.kind == Kind::Close;
            let is_outside = token.indent + usize::from(is_closer) <= opener.indent;
            if is_outside && opener.indent > 0 {
                self.dedented.get_or_insert(opener);
            }
        }
        let unclosed = match (token.kind, innermost) {
            (Kind::Open, _) => {
                self.open.push(Open { token, field: None });
                return self.open.len() <= crate::tree::MOST_DEPTH;
            }
            (Kind::Close, Some(opener)) if token.text == closer(opener.text) => {
                self.open.pop();
                return true;
            }
            (Kind::Close, None) => {
                self.add(
                    token,
                    format!(
                        "this `{}` closes nothing; there is one too many here or further up",
                        token.text
                    ),
                );
                return false;
            }
            (Kind::Close, Some(opener)) => opener,
            (Kind::End, Some(opener)) => self.dedented.unwrap_or(opener),
            (Kind::End, None) => return false,
            _ => return true,
        };
        let line = |token: Token| self.text.location(self.text.offset_of(token.text)).line;
        let instead = match token.kind {
            Kind::Close => format!(" before the `{}` in line {}", token.text, line(token)),
            _ => String::new(),
        };
        let cause = format!(
            "the `{}` that is opened here, in line {}, is not closed; a `{}` is missing{instead}",
            unclosed.text,
            line(unclosed),
            closer(unclosed.text)
        );
        self.add(unclosed, cause);
        false
    }

    /// Returns the token that the next one follows; those that belong to a mistake are passed over.
    fn check(&mut self, before: Token<'a>, token: Token<'a>, rest: &mut Tokens<'a>) -> Token<'a> {
        let next = rest.clone().next_token();
        let is_inside = self.open.len() > usize::from(token.kind == Kind::Open);
        let opens_named = token.kind == Kind::Open && before.kind == Kind::Word;
        if before.ends_value() && token.starts_value() && is_inside && !opens_named {
            let cause = match (before.kind, token.kind) {
                (Kind::Word, Kind::Word) if next.text != ":" && !token.starts_line => {
                    "a text goes in double quotes"
                }
                (Kind::Word, Kind::Number | Kind::Text) if !token.starts_line => {
                    "a colon is missing between a field and its value, or a comma between two values"
                }
                _ => "a comma is missing before this",
            };
            self.add(token, cause);
        }
        match (token.kind, token.text) {
            (Kind::Number, _) => return self.check_number(before, token, rest),
            (Kind::Word, name) if [":", "="].contains(&next.text) => {
                if let Some(open) = self.open.last_mut() {
                    open.field = Some(name);
                }
            }
            (Kind::Word, _) if [".", "/", "\\"].contains(&next.text) => {
                self.add(token, "a text, such as a path, goes in double quotes");
                rest.skip_value();
            }
            (Kind::Text, _) if next.text == ":" => {
                self.add(token, "the name of a field takes no quotes");
            }
            (Kind::Text, text) if text.starts_with('"') && has_stray_backslash(text) => {
                self.add(token, WINDOWS_PATH);
            }
            (Kind::Text, text) if !text.starts_with(['"', 'r']) => {
                self.add(token, "texts go in plain double quotes");
            }
            (Kind::Unclosed, _) => {
                let cause = "this text or comment is not closed";
                self.add(token, if token.text.contains('\\') { WINDOWS_PATH } else { cause });
                // What it has swallowed may have closed brackets.
                self.open.clear();
                *rest = Tokens::new("");
            }
            (Kind::Comment, _) => {
                self.add(token, "comments start with //");
                // If it has swallowed a bracket, what follows cannot be judged.
                if token.text.matches(['(', '[']).count() != token.text.matches([')', ']']).count()
                {
                    self.open.clear();
                    *rest = Tokens::new("");
                }
                return before;
            }
            (Kind::Open, "{") => {
                self.add(token, "braces have no use here; fields go in parentheses")
            }
            (Kind::Sign, ":") if before.text == ":" || before.kind == Kind::Open => {
                let end = if next.kind == Kind::Number { next.text } else { "10" };
                self.add(token, format!("a range has both its ends, as in 0..{end}"));
                rest.skip_value();
            }
            (Kind::Sign, "=") => self.add(token, "a colon stands between a field and its value"),
            (Kind::Sign, ";") => self.add(token, "a comma stands between fields, not a semicolon"),
            (Kind::Sign, sign) if sign.starts_with(ODD_SPACES) => {
                self.add(
                    token,
                    "this is a no-break or thin space, as from a web page; write a plain space",
                );
                return before;
            }
            (Kind::Sign, "−" | "–") => {
                self.add(token, "this is a dash; write the minus sign as -")
            }
            (Kind::Sign, ",") if [",", ":"].contains(&before.text) || before.kind == Kind::Open => {
                self.add(token, "a value is missing before this comma");
            }
            _ => {}
        }
        token
    }

    fn check_number(
        &mut self,
        before: Token,
        number: Token<'a>,
        rest: &mut Tokens<'a>,
    ) -> Token<'a> {
        let mut ahead = rest.clone();
        let [next, second, third] = [(); 3].map(|()| ahead.next_token());
        let is_name =
            |word: Token, after: Token| word.starts_line || [":", "=", "("].contains(&after.text);
        let (first, last) = (number.text, second.text);
        let is_whole = first.parse::<u64>().is_ok();
        let cause = match (next.kind, next.text) {
            (Kind::Word, unit) if !is_name(next, second) => self.number_with_unit(first, unit),
            (_, "*") if second.kind == Kind::Word && Unit::parse(last, None).is_some() => {
                self.number_with_unit(first, last)
            }
            (_, "%") => {
                let share = first.parse().map_or(0.5, |percent| scaled(percent, 0.01));
                format!("a number takes no unit; write a share as {share}")
            }
            (_, ",") if second.kind == Kind::Number && [":", "="].contains(&before.text) => {
                rest.skip_numbers();
                if self.text.offset_of(last) == self.text.offset_of(first) + first.len() + 1 {
                    number_without_comma(first, last)
                } else {
                    format!("several values go in square brackets, as in [{first}, {last}]")
                }
            }
            (_, ":") if second.kind == Kind::Number && third.text == ":" => {
                let step = ahead.next_token().text;
                format!("a range with a step is written Every({step}, {first}..{last})")
            }
            (_, ":" | "...") if second.kind == Kind::Number => {
                format!("a range is written {first}..{last}, which ends before {last}")
            }
            (_, ":") => format!("a range has both its ends, as in {first}..10"),
            (Kind::Number, other) if is_whole && other.starts_with('-') && !next.starts_line => {
                format!(
                    "a range is written {first}..={}, and a comma stands between two numbers",
                    &other[1..]
                )
            }
            (_, "*" | "/" | "+" | "^") => "RON does no arithmetic; write the result".to_owned(),
            _ => return number,
        };
        self.add(number, cause);
        rest.skip_value();
        number
    }

    fn number_with_unit(&self, number: &str, symbol: &str) -> String {
        let field = self.open.iter().rev().find_map(|open| open.field).unwrap_or_default();
        let wanted =
            Unit::of_field(field).or_else(|| Unit::parse(field, None).filter(|_| field.len() > 1));
        let Some(wanted) = wanted else {
            return format!(
                "a number takes no unit; convert {number} {symbol} to the unit in which the field's name ends"
            );
        };
        let factor =
            Unit::parse(symbol, Some(wanted.quantity)).and_then(|unit| unit.in_terms_of(wanted));
        match number.parse().ok().zip(factor) {
            Some((value, factor)) => format!(
                "a number takes no unit; `{field}` is in {wanted}, so write {}",
                scaled(value, factor)
            ),
            None => {
                format!("a number takes no unit; `{field}` is in {wanted}, and not in {symbol}")
            }
        }
    }
}

/// The comma of `1,5` is a decimal one. That of `1,500` may also part the thousands.
fn number_without_comma(first: &str, last: &str) -> String {
    let right = match last.find('.') {
        Some(_) => format!("{first}{last}"),
        None if last.len() == 3 && !first.contains('.') => {
            format!("{first}.{last} or {first}{last}")
        }
        None => format!("{}.{last}", first.replace('.', "")),
    };
    format!("a number has a decimal point, and no comma: write {right}")
}

fn closer(opener: &str) -> &'static str {
    match opener {
        "(" => ")",
        "[" => "]",
        _ => "}",
    }
}

fn has_stray_backslash(quoted: &str) -> bool {
    quoted.contains('\\') && ron::from_str::<String>(quoted).is_err()
}

#[cfg(test)]
mod tests {
    use crate::{Node, Text};

    /// A `^` marks where the error must point.
    #[track_caller]
    fn assert_refused(marked: &str, advice: &str) {
        let text = Text::inline("a.ron", &marked.replace('^', ""));
        let place = text.location(marked.find('^').unwrap());
        let error = Node::parse(text).err().unwrap();
        assert!(error.message().contains(advice), "{error}");
        assert_eq!(error.location(), Some(&place), "{error}");
        assert_eq!(error.to_string().matches("a.ron:").count(), 1, "{error}");
    }

    #[test]
    fn numbers_get_their_right_form() {
        assert_refused("(stop_ms: ^500ms)", "`stop_ms` is in ms, so write 500");
        assert_refused("(stop_ms: [^0.5 s], b: 1)", "so write 500");
        assert_refused("(size_pF: ^0.2*nF)", "so write 200");
        assert_refused("(stop_ms: ^5 mV)", "and not in mV");
        assert_refused("(share: ^5%)", "0.05");
        assert_refused("(a: ^-65,5, b: 2)", "write -65.5");
        assert_refused("(a: ^1.000,5)", "write 1000.5");
        assert_refused("(a: ^1,500)", "write 1.500 or 1500");
        assert_refused("(a: 1,^\u{a0}b: 2)", "plain space");
        assert_refused("(a: ^1, 2, 3, b: 2)", "square brackets");
        assert_refused("(a: ^1/3)", "no arithmetic");
    }

    #[test]
    fn slices_become_ranges() {
        assert_refused("(a: ^0:2)", "0..2");
        assert_refused("(a: [^4:8, 9])", "4..8");
        assert_refused("(a: ^0:10:2)", "Every(2, 0..10)");
        assert_refused("(a: ^0-9)", "0..=9");
        assert_refused("(a: [^:4])", "0..4");
    }

    #[test]
    fn texts_get_their_right_form() {
        assert_refused(r#"(a: File(^"C:\Users\me\s.csv"))"#, "forward slashes");
        assert_refused("(a: ^'cells')", "double quotes");
        assert_refused("(a: ^“cells”)", "double quotes");
        assert_refused("(a: File(^data/s.csv))", "double quotes");
        assert_refused("(a: ^\"x,\n b: \"y\")", "not closed");
    }

    #[test]
    fn an_unclosed_bracket_is_found_where_it_opens() {
        assert_refused("A(\n  a: ^(b: [1],\n  c: (d: 2),\n)\n", "in line 2, is not closed");
        assert_refused("A(\n  a: [^(b: 1],\n)\n", "a `)` is missing before the `]` in line 2");
        assert_refused("A^(\n  a: (\n    b: 1,\n  ),\n", "in line 1");
        assert_refused("A(a: 1)^)", "closes nothing");
    }

    #[test]
    fn all_mistakes_are_reported_at_once_and_right_text_gets_none() {
        let right = "#![enable(implicit_some)]\nA(a: 0..=9, b: r#\"x\"\\y\"#, /* ( /* */ */ c: [1e-3, -.5, 0x1f], d: B(1))";
        let wrong =
            right.replace("a:", "a =").replace("1e-3,", "1e-3").replace("B(1)", "2 # two\n");
        assert!(super::find(&Text::inline("a.ron", right)).is_none());
        let error = Node::parse(Text::inline("a.ron", &wrong)).err().unwrap();
        assert_eq!(error.to_string().matches("a.ron:").count(), 3, "{error}");
    }

    #[test]
    fn a_last_line_may_be_a_comment() {
        assert!(Node::parse(Text::inline("a.ron", "(a: 1)\n// b: 2")).is_ok());
    }
}
