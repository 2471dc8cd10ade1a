//! Names a file that is no text by its first bytes, with the way to convert it.

/// How the message about such a file begins, for a caller who has better advice.
pub const HDF5: &str = "this is an HDF5 file";

const BY_NUMPY: &str = "and save the array with numpy.save";

/// None for what may be text.
pub fn describe(bytes: &[u8]) -> Option<String> {
    let at = |offset: usize, mark: &[u8]| bytes.get(offset..).is_some_and(|b| b.starts_with(mark));
    let holds = |mark: &[u8]| bytes.windows(mark.len()).any(|window| window == mark);
    let packed = |tool: &str| format!("this is compressed with {tool}; unpack it, or use gzip");
    let by_pandas = |what: &str, reader: &str| {
        format!("this is {what}; convert it with pandas.{reader}(FILE).to_csv(NEW, index=False)")
    };
    let workbook = "this is a spreadsheet's workbook (Excel or ODS); save the sheet as CSV";
    Some(match bytes {
        _ if at(0, b"\x7fELF") => {
            "this is a program, for `vwafer epp run` or `vwafer check`".to_owned()
        }
        _ if at(0, b"vwafer snapshot ") => "this is a snapshot, for `vwafer resume`".to_owned(),
        _ if at(0, b"MATLAB ") && at(126, b"IM") => {
            format!(
                "this is a MATLAB file; use MATLAB's writematrix, or load it with scipy.io.loadmat {BY_NUMPY}"
            )
        }
        _ if at(0, b"\x89HDF\r\n") || at(512, b"\x89HDF\r\n") => {
            format!("{HDF5}; open it with h5py, {BY_NUMPY}")
        }
        _ if at(0, b"\x93NUMPY") => "this is a NumPy array, and text is needed here".to_owned(),
        [0x80, 2..=5, ..] => format!("this is a Python pickle; load it in Python, {BY_NUMPY}"),
        _ if at(0, b"PAR1") && bytes.ends_with(b"PAR1") => {
            by_pandas("a Parquet file", "read_parquet")
        }
        _ if at(0, b"ARROW1\0") => by_pandas("a Feather (Arrow) file", "read_feather"),
        _ if at(0, b"SQLite format 3\0") => {
            "this is an SQLite database; export the table with `sqlite3 -header -csv`".to_owned()
        }
        _ if at(0, b"X\n\0\0\0") || at(0, b"RDX2\n") || at(0, b"RDX3\n") => {
            "this is R's own format (RDS or RData); save the data with write.csv".to_owned()
        }
        _ if at(0, b"\xd0\xcf\x11\xe0") => workbook.to_owned(),
        _ if at(0, crate::bytes::ZIP_MARK) => {
            if holds(b"xl/workbook") || holds(b"opendocument.spreadsheet") {
                workbook.to_owned()
            } else {
                return Some(ZIP.to_owned());
            }
        }
        _ if at(8, b"serialization::archive") => {
            "this is a binary Boost archive; save it again under a name that ends in `.xml`, which makes it XML".to_owned()
        }
        _ if at(0, crate::bytes::GZIP_MARK) => {
            "this is compressed twice with gzip; unpack it first".to_owned()
        }
        _ if at(0, b"BZh") && at(4, b"1AY&SY") => packed("bzip2"),
        _ if at(0, b"\xfd7zXZ\0") => packed("xz"),
        _ if at(0, b"\x28\xb5\x2f\xfd") => packed("zstd"),
        _ if at(0, b"7z\xbc\xaf") => packed("7-Zip"),
        _ if at(257, b"ustar") && holds(b"\0") => {
            "this is a tar archive; unpack it first".to_owned()
        }
        _ if at(0, b"\xff\xfe\0\0") || at(0, b"\0\0\xfe\xff") => {
            "this is UTF-32 text; save it as UTF-8".to_owned()
        }
        _ if at(0, b"%PDF-") || at(0, b"\x89PNG") || at(0, b"\xff\xd8\xff") => {
            "this is a PDF or an image; give the numbers as CSV".to_owned()
        }
        _ => return None,
    })
}

pub(crate) const ZIP: &str = "this is a zip archive; unpack it first";

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_binary_file_is_named_and_text_that_begins_alike_is_not() {
        let files: [(&[u8], &str); 5] = [
            (b"\x89HDF\r\n\x1a\n", "HDF5"),
            (b"\x80\x04\x95", "pickle"),
            (b"PAR1....PAR1", "read_parquet"),
            (b"PK\x03\x04..xl/workbook.xml", "save the sheet as CSV"),
            (b"\xfd7zXZ\0", "xz"),
        ];
        for (bytes, name) in files {
            assert!(describe(bytes).unwrap().contains(name), "{name}");
        }
        assert_eq!(describe(b"PAR1,PAR2\n1,2\n"), None);
        assert_eq!(describe(b"MATLAB export\n1,2\n"), None);
    }
}
