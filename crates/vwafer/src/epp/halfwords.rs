//! Keeps the compiler's code away from `lha` with a negative displacement, which this core
//! misreads and which no flag of gcc avoids.

/// In a larger memory, the low half of a variable's address can be a negative displacement.
const MOST_POSITIVE_BYTES: u32 = 0x8000;

/// If the line is such an `lha` or `lhau`, returns an unsigned load and a sign extension to replace
/// it.
fn detour(line: &str, memory_bytes: u32) -> Option<String> {
    let (mnemonic, operands) = line.trim().split_once([' ', '\t'])?;
    let update = mnemonic.strip_prefix("lha").filter(|rest| ["", "u"].contains(rest))?;
    let (target, address) = operands.split_once(',')?;
    let is_symbol = !address.starts_with(|first: char| first.is_ascii_digit());
    (address.starts_with('-') || (is_symbol && memory_bytes > MOST_POSITIVE_BYTES))
        .then(|| format!("\tlhz{update} {operands}\n\textsh {target},{target}"))
}

/// `assembly` is what gcc has written. The program's own inline assembler stays as it is.
pub fn mend(assembly: &[u8], memory_bytes: u32) -> Vec<u8> {
    let (mut mended, mut is_inline) = (Vec::new(), false);
    for line in assembly.split(|&byte| byte == b'\n') {
        match line.trim_ascii() {
            b"#APP" => is_inline = true,
            b"#NO_APP" => is_inline = false,
            _ => {}
        }
        let text = str::from_utf8(line).ok().filter(|_| !is_inline);
        let detour = text.and_then(|text| detour(text, memory_bytes));
        mended.extend(detour.as_ref().map_or(line, String::as_bytes));
        mended.push(b'\n');
    }
    mended
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_compilers_loads_that_may_be_negative_are_replaced() {
        let mended = |text: &str, bytes| String::from_utf8(mend(text.as_bytes(), bytes)).unwrap();
        assert_eq!(mended("\tlhau 9,-2(5)", 12288), "\tlhzu 9,-2(5)\n\textsh 9,9\n");
        assert_eq!(mended("\tlha 3,x@l(9)", 65536), "\tlhz 3,x@l(9)\n\textsh 3,3\n");
        for kept in ["\tlha 3,x@l(9)", "\tlha 3,2(9)", "\tlhax 3,4,5", "#APP\n\tlha 3,-2(9)"] {
            assert_eq!(mended(kept, 12288), format!("{kept}\n"));
        }
    }
}
