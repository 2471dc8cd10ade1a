//! The makers' calibration files of a Spikey. A part without a valid fit is left out.

use std::collections::BTreeMap;
use std::path::Path;
use vwafer_base::{Line, Soma};
use vwafer_chip::spikey::{CELLS, Cell, Currents, Leak, Refractory};
use vwafer_input::Bounds;
use vwafer_input::Text;
use vwafer_input::bytes::Kind;
use vwafer_input::table::{Sheet, read_matrix};
use vwafer_input::{Error, Result};

/// Above this, the makers call a fit poor; they write 9.2e18 for none.
const WORST_RESIDUAL: f64 = 0.1;
/// Steps for each sign, and the two base currents.
const DRIVER_HEADING: usize = 4;

/// Each line has a neuron's number, and then `columns` values.
fn by_neuron<T>(
    path: &Path,
    columns: usize,
    fit: impl Fn(&[f64]) -> Option<T>,
) -> Result<BTreeMap<Soma, T>> {
    let matrix = read_matrix(path, &|_| Ok(()))?;
    if matrix.columns != 1 + columns || matrix.values.len() != Soma::COUNT * matrix.columns {
        let (wanted, lines) = (1 + columns, matrix.values.len() / matrix.columns.max(1));
        let cause =
            format!("expected 384 lines of {wanted} values, found {lines} of {}", matrix.columns);
        return Err(Error::in_file(path, cause));
    }
    let mut fits = BTreeMap::new();
    let mut lines: Vec<&[f64]> = matrix.values.chunks(matrix.columns).collect();
    lines.sort_by(|a, b| a[0].total_cmp(&b[0]));
    for (soma, line) in Soma::all().zip(lines) {
        if line[0] != soma.index() as f64 {
            return Err(Error::in_file(
                path,
                format!("expected one line for neuron {soma}, found {}", line[0]),
            ));
        }
        fits.extend(fit(&line[1..]).map(|fit| (soma, fit)));
    }
    Ok(fits)
}

pub fn leaks(path: &Path) -> Result<BTreeMap<Soma, Leak>> {
    by_neuron(path, 6, |fit| {
        let is_valid = fit[5] <= WORST_RESIDUAL && fit[..2] != [0.0; 2];
        is_valid.then_some(Leak::Measured([fit[0], fit[1], fit[2]]))
    })
}

pub fn refractory(path: &Path) -> Result<BTreeMap<Soma, Refractory>> {
    by_neuron(path, 4, |fit| {
        (fit[0] > 0.0 && fit[1] > 0.0).then_some(Refractory { ms: fit[0], per_uA: fit[1] })
    })
}

pub fn drivers(path: &Path) -> Result<BTreeMap<Line, Currents>> {
    let (sheet, bounds) = (Sheet::read(path)?, Bounds::between(1e-6, 1e6));
    let number = |line| {
        sheet
            .check_width(&line, 1)
            .and_then(|()| sheet.number(&line, 0, &|value| bounds.check(value)))
    };
    let values: Vec<f64> = sheet.lines().map(number).collect::<Result<_>>()?;
    if values.len() != DRIVER_HEADING + 2 * Line::COUNT {
        let cause =
            format!("expected 4 base values and twice 512 factors, found {} numbers", values.len());
        return Err(Error::in_file(path, cause));
    }
    let currents = |line: Line| Currents {
        drviout_uA: values[2] * values[DRIVER_HEADING + line.index()],
        drvifall_uA: values[3] * values[DRIVER_HEADING + Line::COUNT + line.index()],
    };
    Ok(Line::all().map(|line| (line, currents(line))).collect())
}

pub fn cells(path: &Path, chip: u32) -> Result<BTreeMap<usize, Cell>> {
    let text = Text::read(path, Kind::DATA)?;
    let document =
        roxmltree::Document::parse(&text.content).map_err(|cause| Error::in_file(path, cause))?;
    let chips = || document.descendants().filter(|node| node.has_tag_name("spikey"));
    let number =
        |node: &roxmltree::Node| node.attribute("nr").unwrap_or_default().trim().to_owned();
    let entry = chips().find(|node| number(node) == chip.to_string()).ok_or_else(|| {
        let known: Vec<String> = chips().map(|node| number(&node)).collect();
        Error::in_file(path, format!("there is no chip {chip}; the file has: {}", known.join(", ")))
    })?;
    let list = |name: &str, bounds: Bounds| {
        let node = entry.children().find(|node| node.has_tag_name(name));
        let node = node.ok_or_else(|| {
            text.error(entry.range().start, format!("chip {chip} has no `{name}`"))
        })?;
        let cells = node
            .text()
            .unwrap_or_default()
            .split(';')
            .map(str::trim)
            .filter(|cell| !cell.is_empty());
        let value = |cell: &str| {
            let value = cell.parse().map_err(|_| format!("expected a number, found {cell:?}"))?;
            bounds.check(value).map(|()| value)
        };
        let values = cells.map(value).collect::<std::result::Result<Vec<f64>, String>>().and_then(
            |values| match values.len() {
                count if count == 2 * CELLS => Ok(values),
                count => Err(format!("expected {} values, found {count}", 2 * CELLS)),
            },
        );
        values.map_err(|cause| text.error(node.range().start, cause))
    };
    let volts = Bounds::between(-5.0, 5.0);
    let (slopes, offsets) = (list("slope", Bounds::between(0.1, 10.0))?, list("offset", volts)?);
    let (least, most) = (list("validMin", volts)?, list("validMax", volts)?);
    let cell = |number: usize| {
        (
            number,
            Cell {
                slope: slopes[number],
                offset_V: offsets[number],
                range_V: (least[number], most[number]),
            },
        )
    };
    Ok((0..2 * CELLS).filter(|&number| least[number] < most[number]).map(cell).collect())
}
