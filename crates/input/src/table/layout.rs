//! Tells the titles, the header and the data of a text table apart.

use super::heading::Heading;
use super::sheet::{Line, Sheet, split};
use super::{IsHeader, Table};
use crate::error::Result;
use crate::unit::Unit;

const MOST_TITLE_LINES: usize = 1000;
/// A comment that has one of these is a sentence, and no header.
const PROSE: [&str; 9] = ["the", "of", "for", "and", "with", "from", "are", "is", "each"];

/// Fills in the headings of `table`, and where its data begin.
pub(super) fn find<'a>(sheet: &'a Sheet, is_header: IsHeader, table: &mut Table<'a>) -> Result<()> {
    let commented: Vec<Vec<Heading>> =
        sheet.comments().take(MOST_TITLE_LINES).flat_map(comment_readings).collect();
    let Top { mut above, named, mut first } = Top::scan(sheet, is_header, &commented)?;
    if let Some((place, _)) = &named {
        // Nothing but units and rules may stand between a known header and its data.
        let is_part = |line: &&Line| is_unit_row(line) || is_rule(line);
        let end = place + 1 + above[place + 1..].iter().take_while(is_part).count();
        first = above.drain(end..).next().or(first);
    } else {
        while let Some(line) = above.pop_if(|line| is_damaged(sheet, line, first.as_ref())) {
            first = Some(line);
        }
    }
    table.start = first.as_ref().map_or(sheet.text.content.len(), |line| sheet.offset(line));
    table.width = first.as_ref().map_or(0, |line| line.cells.len());
    table.above = above.iter().map(|line| line.source).collect();
    table.captions = table.above.iter().copied().chain(sheet.comments()).collect();

    above.retain(|line| !is_rule(line));
    let is_below_names =
        matches!(&above[..], [.., names, units] if names.cells.len() >= units.cells.len());
    let units = above.pop_if(|line| is_below_names && is_unit_row(line));
    let width = table.width;
    let fits = |names: &&Vec<Heading>| names.len() == width || width == 0;
    if named.is_none() {
        warn_of_lost_value(sheet, &above, table);
    }
    if let Some((_, names)) = named {
        table.headings = names;
    } else if let Some(names) = commented.iter().filter(fits).rfind(|names| is_header(names)) {
        table.headings = names.clone();
    } else if let Some(line) = above.last() {
        let names = headings(sheet, line);
        if names.len() == width || first.as_ref().is_some_and(|row| has_row_name(&names, row)) {
            warn_of_numbers(sheet, line, table);
            table.headings = names;
        }
    } else if let Some(names) = commented.iter().rfind(|names| names.len() == width) {
        table.headings = names.clone();
    }
    if let Some(units) = units {
        add_units(&units, table);
    }
    if let Some(row) = &first
        && (has_row_name(&table.headings, row) || has_unquoted_row_names(sheet, is_header, table))
    {
        table.headings.insert(0, Heading::default());
    }
    if !table.headings.is_empty() {
        table.width = table.headings.len();
    }
    Ok(())
}

/// The lines down to the first that is surely data.
struct Top<'a> {
    above: Vec<Line<'a>>,
    /// The last of those lines that the caller knows for a header, and its names.
    named: Option<(usize, Vec<Heading>)>,
    first: Option<Line<'a>>,
}

impl<'a> Top<'a> {
    fn scan(sheet: &'a Sheet, is_header: IsHeader, commented: &[Vec<Heading>]) -> Result<Self> {
        let mut top = Self { above: Vec::new(), named: None, first: None };
        let mut lines = sheet.lines().peekable();
        while let Some(line) = lines.next() {
            let width = line.cells.len();
            let is_below = |names: &Vec<Heading>| (width - 1..=width).contains(&names.len());
            let has_header = top.named.iter().any(|(_, names)| is_below(names))
                || commented.iter().any(|names| names.len() == width && is_header(names));
            let has_number = line.cells.iter().any(|cell| sheet.parse(cell).is_some());
            let is_labelled = top.above.last().is_some_and(|last| {
                let names = headings(sheet, last);
                let has_index =
                    names[0].is_of_index() && names.len() == width && !is_unit_row(last);
                has_index || has_row_name(&names, &line)
            });
            let values = &line.cells[usize::from(is_labelled && width > 1)..];
            let is_data =
                values.iter().all(|cell| sheet.is_value(cell)) || has_header && has_number;
            // A spreadsheet of one column writes the empty row below a title like a missing value.
            let is_above_names = line.cells == [""]
                && top.named.is_none()
                && lines.peek().is_some_and(|next| !sheet.is_value(next.cells[0]));
            if is_above_names {
                continue;
            } else if is_data && !is_default_header_with_index(sheet, &line, lines.peek()) {
                top.first = Some(line);
                break;
            } else if top.above.len() == MOST_TITLE_LINES {
                return Err(sheet.error(
                    &top.above[0],
                    0,
                    "expected a header, or lines of numbers",
                ));
            }
            let names = headings(sheet, &line);
            if is_header(&names) && !(top.named.is_some() && is_unit_row(&line)) {
                top.named = Some((top.above.len(), names));
            }
            top.above.push(line);
        }
        Ok(top)
    }
}

fn headings(sheet: &Sheet, line: &Line) -> Vec<Heading> {
    // MATLAB's and C's signs of a comment may stand before a header.
    let mut cells = line.cells.clone();
    cells[0] = cells[0].trim_start_matches(['%', '/']);
    if cells[0].is_empty() && !line.cells[0].is_empty() && cells.len() > 1 {
        cells.remove(0);
    }
    match sheet.delimiter {
        Some(_) => cells.iter().map(|cell| Heading::new(cell)).collect(),
        None => with_brackets_joined(&cells),
    }
}

/// Where blanks divide the cells, a unit in brackets belongs to the name before it.
fn with_brackets_joined(cells: &[&str]) -> Vec<Heading> {
    let names = cells.chunk_by(|_, next| next.starts_with(['(', '[']));
    names.map(|parts| Heading::new(&parts.join(" "))).collect()
}

/// What follows `columns =` in a comment, without its brackets.
fn listed_columns(comment: &str) -> Option<&str> {
    let (key, list) = comment.split_once(['=', ':'])?;
    let list = list.trim();
    let inner = list.strip_prefix(['[', '(']).and_then(|list| list.strip_suffix([']', ')']));
    key.trim().eq_ignore_ascii_case("columns").then_some(inner.unwrap_or(list))
}

/// PyNN heads a projection with `# columns = ['i', 'j', 'weight', 'delay']`, and means µS and ms.
pub(super) fn pynn_columns(comment: &str) -> Option<Vec<Heading>> {
    let list = listed_columns(comment).filter(|list| list.starts_with(['\'', '"']))?;
    let names = list.split(',').map(|name| name.trim_matches([' ', '\'', '"']).to_owned());
    let mut names: Vec<String> = names.collect();
    // Asked to save one attribute, PyNN lists its name letter by letter.
    let ends = if names.starts_with(&["i".into(), "j".into()]) { 2 } else { 0 };
    if names.len() > ends + 4 && names[ends..].iter().all(|letter| letter.len() == 1) {
        let name = names.split_off(ends).concat();
        if ends > 0 || ["weight", "delay"].contains(&&*name) {
            names.push(name);
        } else {
            return None;
        }
    }
    let heading = |name: &String| match &**name {
        "weight" => Heading::with_unit(name, "uS"),
        "delay" => Heading::with_unit(name, "ms"),
        _ => Heading::new(name),
    };
    Some(names.iter().map(heading).collect())
}

/// NumPy writes its header as a comment, with whatever the user put between the names.
fn comment_readings(comment: &str) -> Vec<Vec<Heading>> {
    if let Some(names) = pynn_columns(comment) {
        return vec![names];
    }
    let plain = (!comment.contains(['=', ':'])).then_some(comment);
    let Some(list) = listed_columns(comment).or(plain) else { return Vec::new() };
    let delimiter =
        [b';', b'\t', b'|', b','].into_iter().find(|byte| list.as_bytes().contains(byte));
    let cells = split(list.trim(), delimiter);
    let cells: Vec<&str> = cells.iter().map(|cell| cell.trim_matches('\'')).collect();
    let is_prose =
        |cell: &&str| PROSE.contains(&&*cell.to_lowercase()) || cell.parse::<f64>().is_ok();
    if let [_, unit] = cells[..]
        && delimiter == Some(b',')
        && Heading::new(unit).stem.is_empty()
    {
        // `I, nA` is one name.
        vec![vec![Heading::new(list)], cells.iter().map(|cell| Heading::new(cell)).collect()]
    } else if delimiter.is_some() {
        vec![cells.iter().map(|cell| Heading::new(cell)).collect()]
    } else if cells.iter().any(is_prose) {
        Vec::new()
    } else {
        vec![vec![Heading::new(list)], with_brackets_joined(&cells)]
    }
}

/// Such as `ms,mV` or `(s),-` below the names.
fn is_unit_row(line: &Line) -> bool {
    let is_unit =
        |cell: &&str| Unit::parse(cell.trim_matches(['(', ')', '[', ']']), None).is_some();
    let is_blank = |cell: &&str| ["", "-", "(-)", "[-]"].contains(cell);
    // `a,v,s` are names.
    line.cells.iter().any(|cell| {
        is_unit(cell) && (cell.len() > 1 || *cell == "s" || line.cells.iter().any(is_blank))
    }) && line.cells.iter().all(|cell| is_unit(cell) || is_blank(cell))
}

fn add_units(units: &Line, table: &mut Table) {
    table.headings.resize(table.headings.len().max(table.width), Heading::new("column"));
    for (heading, cell) in table.headings.iter_mut().zip(&units.cells) {
        let symbol = cell.trim_matches(['(', ')', '[', ']']);
        if heading.symbol.is_none() && Unit::parse(symbol, None).is_some() {
            *heading = Heading::new(&format!("{} ({symbol})", heading.text));
        }
    }
}

fn is_rule(line: &Line) -> bool {
    let is_drawn = |c: char| c.is_whitespace() || "-=:|+,;".contains(c);
    line.source.chars().all(is_drawn)
        && (line.source.contains("---") || line.source.contains("==="))
}

/// A line of data with a bad cell, which must not pass for a title.
fn is_damaged(sheet: &Sheet, line: &Line, below: Option<&Line>) -> bool {
    let Some(below) = below else {
        return line.source.trim_start().starts_with(|c: char| c.is_ascii_digit() || c == '-');
    };
    let has_fraction = |cell: &&str| cell.contains('.') && sheet.parse(cell).is_some();
    let has_no_name = !line.source.contains(char::is_alphabetic)
        && line.source.contains(|c: char| c.is_numeric() && !c.is_ascii());
    line.cells.len() == below.cells.len()
        && (sheet.parse(line.cells[0]).is_some()
            || line.cells.iter().any(has_fraction)
            || has_no_name)
}

/// Below the name of a single column, a line of text may stand for its first value.
fn warn_of_lost_value(sheet: &Sheet, above: &[Line], table: &mut Table) {
    let [.., name, last] = above else { return };
    let has_unit = |line: &Line| Heading::new(line.source).symbol.is_some();
    let has_number = last.source.split([' ', '"']).any(|word| sheet.parse(word).is_some());
    if table.width == 1
        && headings(sheet, name).len() == 1
        && (has_number || has_unit(name) && !has_unit(last))
    {
        let number = sheet.text.location(sheet.offset(last)).line;
        table.notes.push(format!(
            "line {number} is no number, and was passed over; if it stands for the first value, mend it"
        ));
    }
}

fn warn_of_numbers(sheet: &Sheet, header: &Line, table: &mut Table) {
    let has_number = header.cells.iter().any(|cell| cell.starts_with(|c: char| c.is_ascii_digit()));
    if has_number && !counts_from_zero(&header.cells[1..]) && !counts_from_zero(&header.cells) {
        let number = sheet.text.location(sheet.offset(header)).line;
        table.notes.push(format!(
            "line {number} was taken as a header, although it has numbers; if it is data, mend its other cells"
        ));
    }
}

/// Whether these are the names that pandas gives to columns without any.
pub(super) fn counts_from_zero(cells: &[&str]) -> bool {
    !cells.is_empty() && cells.iter().enumerate().all(|(index, cell)| *cell == index.to_string())
}

/// pandas' `,0,1,2`, or the same with blanks.
fn is_default_header_with_index(sheet: &Sheet, line: &Line, below: Option<&Line>) -> bool {
    let has_label = |row: &Line| row.cells.len() == line.cells.len() && !row.cells[0].is_empty();
    match sheet.delimiter {
        Some(_) => {
            line.cells[0].is_empty()
                && counts_from_zero(&line.cells[1..])
                && below.is_some_and(has_label)
        }
        None => {
            line.source.starts_with(' ')
                && below.is_some_and(|row| is_default_of(&headings(sheet, line), row))
        }
    }
}

/// Whether these are pandas' default names, without a cell above the index of its first row.
fn is_default_of(names: &[Heading], row: &Line) -> bool {
    names.len() + 1 == row.cells.len()
        && row.cells[0] == "0"
        && names.iter().enumerate().all(|(index, name)| name.text == index.to_string())
}

/// R's `write.table` quotes the names of its rows, and writes no header above them.
fn has_row_name(names: &[Heading], row: &Line) -> bool {
    let source = row.source.trim();
    let is_quoted = source.starts_with('"') && source.matches('"').count() < 2 * row.cells.len();
    !names.is_empty()
        && (names.len() + 1 == row.cells.len() && is_quoted || is_default_of(names, row))
}

/// The same with `quote = FALSE`, or from pandas with blanks. Below a single name, `1,5` may as well have a decimal comma.
fn has_unquoted_row_names(sheet: &Sheet, is_header: IsHeader, table: &Table) -> bool {
    let counts_from = |first: usize| {
        (first..)
            .zip(sheet.lines_from(table.start))
            .all(|(number, line)| line.cells[0] == number.to_string())
    };
    table.headings.len() + 1 == table.width
        && (table.width > 2 || sheet.delimiter != Some(b','))
        && is_header(&table.headings)
        && (counts_from(0) || counts_from(1))
}
