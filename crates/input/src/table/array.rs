//! NumPy's `.npy` and `.npz`, as columns.

use super::sheet::BYTES_OF_A_CELL;
use crate::error::{Error, Result};
use npyz::{DType, Endianness, NpyHeader, Order, TypeChar};

pub(super) const NPY_MARK: &[u8] = b"\x93NUMPY";
/// NumPy itself reads no more than 10,000 bytes of header.
const MOST_HEADER_BYTES: usize = 1 << 16;
/// Of brackets in the header. Records of plain fields need 3.
const MOST_HEADER_DEPTH: usize = 4;

#[derive(Default)]
pub struct Array {
    /// The content of each `.npy` file.
    files: Vec<Vec<u8>>,
    columns: Vec<Column>,
    pub(super) rows: usize,
    /// One for each column, or none.
    pub(super) names: Vec<String>,
    /// The name of the whole, in an archive.
    pub(super) title: Option<String>,
}

/// Where the cells of a column lie in a file.
struct Column {
    file: usize,
    start: usize,
    stride: usize,
    cell: CellType,
}

#[derive(Clone, Copy)]
struct CellType {
    kind: TypeChar,
    bytes: usize,
    is_big_endian: bool,
}

impl Array {
    pub(super) fn from_npy(bytes: Vec<u8>) -> Result<Self> {
        check_header(&bytes)?;
        let mut body = &bytes[..];
        let header = NpyHeader::from_reader(&mut body).map_err(Error::new)?;
        let (fields, names) = match header.dtype() {
            DType::Record(fields) => (
                fields.iter().map(|field| CellType::new(&field.dtype)).collect::<Result<_>>()?,
                fields.into_iter().map(|field| field.name).collect(),
            ),
            plain => (vec![CellType::new(&plain)?], Vec::new()),
        };
        let (rows, width) = match *header.shape() {
            [rows] => (rows as usize, 1),
            [rows, width] if names.is_empty() => (rows as usize, width as usize),
            _ => return Err(Error::new("expected an array of one or two dimensions")),
        };
        let item_bytes = fields.iter().fold(0, |sum: usize, cell| sum.saturating_add(cell.bytes));
        if rows.saturating_mul(width).saturating_mul(item_bytes) > body.len() {
            return Err(Error::new("the file is shorter than its header says"));
        }
        let mut array = Self { names, ..Self::default() };
        if rows == 0 || width == 0 || fields.is_empty() {
            return Ok(array);
        }
        let cells = ((rows + 1) * width * fields.len()) as f64;
        crate::memory::ensure(cells * BYTES_OF_A_CELL, "its values")?;
        let is_by_column = header.order() == Order::Fortran && array.names.is_empty();
        let stride = if is_by_column { item_bytes } else { item_bytes * width };
        let mut start = bytes.len() - body.len();
        for &cell in fields.iter().cycle().take(fields.len() * width) {
            array.columns.push(Column { file: 0, start, stride, cell });
            start += cell.bytes * if is_by_column { rows } else { 1 };
        }
        array.rows = rows;
        array.files.push(bytes);
        Ok(array)
    }

    /// An archive of one array is that array. Several are the columns of one table.
    pub(super) fn from_npz(members: Vec<(String, Vec<u8>)>) -> Result<Self> {
        let names: Vec<String> =
            members.iter().map(|(name, _)| name.trim_end_matches(".npy").to_owned()).collect();
        if names == ["data", "metadata"] {
            return Err(Error::new(
                "this .npz archive is PyNN's NumpyBinaryFile, which pickles the names of its columns; let PyNN save a text file, or save `data` as records with numpy.save",
            ));
        }
        let unfit = |cause: &dyn std::fmt::Display| {
            Error::new(format!(
                "this .npz archive holds {}: {cause}; save the array that is meant with numpy.save",
                names.join(", ")
            ))
        };
        let mut whole = Self::default();
        for (file, (_, bytes)) in members.into_iter().enumerate() {
            let part = Self::from_npy(bytes).map_err(|error| unfit(&error))?;
            if let [name] = &names[..] {
                return Ok(Self { title: Some(name.clone()), ..part });
            } else if part.columns.len() > 1 || file > 0 && part.rows != whole.rows {
                return Err(unfit(&"these are not columns of one length"));
            }
            whole.rows = part.rows;
            whole.files.extend(part.files);
            whole.columns.extend(part.columns.into_iter().map(|column| Column { file, ..column }));
        }
        if !names.iter().all(|name| name.starts_with("arr_")) {
            whole.names = names;
        }
        Ok(whole)
    }

    pub(super) fn width(&self) -> usize {
        self.columns.len().max(self.names.len())
    }

    fn cell(&self, row: usize, column: usize) -> (CellType, &[u8]) {
        let Column { file, start, stride, cell } = self.columns[column];
        (cell, &self.files[file][start + row * stride..][..cell.bytes])
    }

    /// None in a column of texts.
    pub(super) fn number(&self, row: usize, column: usize) -> Option<f64> {
        let (cell, bytes) = self.cell(row, column);
        let bits = cell.bits(bytes);
        Some(match (cell.kind, cell.bytes) {
            (TypeChar::Float, 2) => half_float(bits as u16),
            (TypeChar::Float, 4) => f32::from_bits(bits as u32).into(),
            (TypeChar::Float, _) => f64::from_bits(bits),
            (TypeChar::Int, length) => {
                let unused = 64 - 8 * length;
                ((bits << unused) as i64 >> unused) as f64
            }
            (TypeChar::Uint | TypeChar::Bool, _) => bits as f64,
            _ => return None,
        })
    }

    pub(super) fn text(&self, row: usize, column: usize) -> String {
        let (cell, bytes) = self.cell(row, column);
        let letters = bytes.chunks(if cell.kind == TypeChar::UnicodeStr { 4 } else { 1 });
        let letters = letters.filter_map(|letter| char::from_u32(cell.bits(letter) as u32));
        match self.number(row, column) {
            Some(number) => number.to_string(),
            None => letters.take_while(|&letter| letter != '\0').collect(),
        }
    }
}

impl CellType {
    fn new(dtype: &DType) -> Result<Self> {
        let unfit = |advice: &str| {
            Error::new(format!("expected numbers, found {}; {advice}", dtype.descr()))
        };
        let DType::Plain(plain) = dtype else {
            return Err(unfit("give each field of the records a single number"));
        };
        let (kind, bytes) = (plain.type_char(), plain.num_bytes().unwrap_or(0));
        match (kind, bytes) {
            (TypeChar::Float, 2 | 4 | 8)
            | (TypeChar::Int | TypeChar::Uint | TypeChar::Bool, 1..=8)
            | (TypeChar::ByteStr | TypeChar::UnicodeStr, 1..) => {
                Ok(Self { kind, bytes, is_big_endian: plain.endianness() == Endianness::Big })
            }
            (TypeChar::Object, _) => Err(unfit(
                "these are pickled Python objects, so save rows of equal length as floats",
            )),
            _ => Err(unfit("convert the array with .astype(float)")),
        }
    }

    fn bits(self, bytes: &[u8]) -> u64 {
        let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        if self.is_big_endian {
            bytes.iter().fold(0, append)
        } else {
            bytes.iter().rev().fold(0, append)
        }
    }
}

/// The header's parser recurses and backtracks, so it gets only what is short and flat.
fn check_header(bytes: &[u8]) -> Result<()> {
    let (start, length) = match *bytes.get(NPY_MARK.len()..).unwrap_or_default() {
        [1, _, low, high, ..] => (10, usize::from(u16::from_le_bytes([low, high]))),
        [_, _, a, b, c, d, ..] => (12, u32::from_le_bytes([a, b, c, d]) as usize),
        _ => return Err(Error::new("the file is too short for a NumPy array")),
    };
    if length > MOST_HEADER_BYTES {
        return Err(Error::new(format!("the array's header has over {MOST_HEADER_BYTES} bytes")));
    }
    let mut depth = 0_usize;
    let mut quote = None;
    for &byte in bytes[start..].iter().take(length) {
        match (quote, byte) {
            (_, b'\\') => return Err(Error::new("the array's header has a backslash")),
            (Some(open), _) if byte == open => quote = None,
            (None, b'\'' | b'"') => quote = Some(byte),
            (None, b'(' | b'[' | b'{') => depth += 1,
            (None, b')' | b']' | b'}') => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > MOST_HEADER_DEPTH {
            return Err(Error::new("the array's records are nested; give each field one number"));
        }
    }
    Ok(())
}

fn half_float(bits: u16) -> f64 {
    let fraction = f64::from(bits & 0x3ff);
    let size = match bits >> 10 & 0x1f {
        0 => fraction / f64::from(1 << 24),
        0x1f if fraction == 0.0 => f64::INFINITY,
        0x1f => f64::NAN,
        exponent => (1024.0 + fraction) * f64::from(1 << exponent) / f64::from(1 << 25),
    };
    if bits >> 15 == 1 { -size } else { size }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn npy(fields: &str, body: &[u8]) -> Result<Array> {
        let header = format!("{{'fortran_order': False, {fields}}}\n");
        let length = (header.len() as u16).to_le_bytes();
        Array::from_npy([NPY_MARK, &[1, 0], &length, header.as_bytes(), body].concat())
    }

    #[test]
    fn sixteen_bit_floats_are_exact() {
        let bits = [0x3c00, 0xc580, 0x7bff, 0x0001, 0x7c00];
        assert_eq!(bits.map(half_float), [1.0, -5.5, 65504.0, 0.5_f64.powi(24), f64::INFINITY]);
    }

    #[test]
    fn records_are_named_columns() {
        let fields = "'descr': [('t', '>i2'), ('tag', '|S2')], 'shape': (2,)";
        let array = npy(fields, b"\xff\xfea\0\x01\x00bc").unwrap();
        assert_eq!(array.names, ["t", "tag"]);
        assert_eq!([0, 1].map(|row| array.number(row, 0)), [Some(-2.0), Some(256.0)]);
        assert_eq!([0, 1].map(|row| array.text(row, 1)), ["a", "bc"]);
    }

    #[test]
    fn a_deep_header_and_a_vast_shape_are_refused() {
        let deep = format!("'descr': {}, 'shape': (1,)", "[".repeat(5000));
        assert!(npy(&deep, b"").err().unwrap().message().contains("nested"));
        let vast = "'descr': '<f8', 'shape': (1000000000, 1000000000)";
        assert!(npy(vast, b"").err().unwrap().message().contains("shorter"));
    }
}
