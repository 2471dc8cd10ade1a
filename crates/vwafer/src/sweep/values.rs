//! The values of an axis, written on one line.

use super::MOST_POINTS;
use crate::error::{Error, Result};

/// Splits a line of RON values at the commas between them. `FROM:STEP:TO` stands for the numbers
/// from `FROM` to `TO` in steps of `STEP`, with both ends.
///
/// Fails if a value is empty, or if a range is malformed or does not reach `TO` within a million
/// steps.
///
/// ```
/// let values = vwafer::sweep::split_values("Uniform(0, 15), 0.1:0.1:0.3")?;
/// assert_eq!(values, ["Uniform(0, 15)", "0.1", "0.2", "0.3"]);
/// # Ok::<(), vwafer::Error>(())
/// ```
pub fn split_values(text: &str) -> Result<Vec<String>> {
    let (mut depth, mut is_quoted, mut is_escaped) = (0, false, false);
    let parts = text.split(|character| {
        match character {
            _ if is_escaped => is_escaped = false,
            '"' => is_quoted = !is_quoted,
            _ if is_quoted => is_escaped = character == '\\',
            '(' | '[' => depth += 1,
            ')' | ']' => depth -= 1,
            _ => return character == ',' && depth == 0,
        }
        false
    });
    let mut values = Vec::new();
    for part in parts.map(str::trim) {
        match part.contains(':') && !part.contains(['(', '[', '"']) {
            _ if part.is_empty() => return Err(Error::new(format!("`{text}` has an empty value"))),
            true => values.extend(steps(part)?),
            false => values.push(part.to_owned()),
        }
    }
    Ok(values)
}

fn steps(text: &str) -> Result<Vec<String>> {
    let numbers: Option<Vec<f64>> =
        text.split(':').map(|number| number.trim().parse().ok()).collect();
    let Some(&[from, step, to]) = numbers.as_deref() else {
        return Err(Error::new(format!("`{text}` is not FROM:STEP:TO, as in 0:0.5:2")));
    };
    let count = ((to - from) / step + 1e-9).floor();
    if !(0.0..MOST_POINTS as f64).contains(&count) || !step.is_finite() {
        return Err(Error::new(format!(
            "`{text}` does not get from {from} to {to} within {MOST_POINTS} steps"
        )));
    }
    // 0.1 + 0.2 is to be 0.3.
    let decimals = (9.0 - step.abs().log10()).max(0.0) as usize;
    let tidy =
        |value: f64| (format!("{value:.decimals$}").parse().unwrap_or(value) + 0.0_f64).to_string();
    Ok((0..=count as u32).map(|index| tidy(from + f64::from(index) * step)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn commas_within_values_stay() {
        let values = split_values(r#"(a: 1, b: [2, 3]), "x\",(", 0..20,true"#).unwrap();
        assert_eq!(values, ["(a: 1, b: [2, 3])", r#""x\",(""#, "0..20", "true"]);
    }

    #[test]
    fn steps_go_either_way_and_bad_ones_are_refused() {
        assert_eq!(split_values("0.3:-0.1:-0.1").unwrap(), ["0.3", "0.2", "0.1", "0", "-0.1"]);
        assert_eq!(split_values("1:2:6").unwrap(), ["1", "3", "5"]);
        for bad in ["1:5", "0:0:1", "0:1:-1", "0:1e-9:1", "nan:1:2", "0:inf:1", "1,,2"] {
            assert!(split_values(bad).unwrap_err().message().contains(bad), "{bad}");
        }
    }
}
