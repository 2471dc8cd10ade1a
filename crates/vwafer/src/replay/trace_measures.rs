//! Figures of one sampled curve. Its rest is its value at the start of the run.

use super::format::Measure;
use super::observation::Curve;
use std::ops::RangeInclusive;
use vwafer_statistics::mean;

/// The share of its height at which a PSP counts as begun.
const ONSET: f64 = 0.05;
/// A measured trace is noisy, so its rest is the mean over this long.
const REST_MS: f64 = 1.0;

fn value_at(curve: &[(f64, f64)], ms: f64) -> Option<f64> {
    let after = curve.partition_point(|point| point.0 < ms);
    let next = curve.get(after)?;
    if next.0 == ms {
        return Some(next.1);
    }
    let before = curve.get(after.checked_sub(1)?)?;
    Some(before.1 + (next.1 - before.1) * (ms - before.0) / (next.0 - before.0))
}

pub fn measure(
    measure: Measure,
    whole: &Curve,
    recorded: Option<&Curve>,
    window_ms: &RangeInclusive<f64>,
) -> Option<f64> {
    if measure == Measure::TraceError {
        let seen = recorded?.iter().filter(|point| window_ms.contains(&point.0));
        return mean(seen.filter_map(|&(ms, value)| Some((value_at(whole, ms)? - value).powi(2))))
            .map(f64::sqrt);
    }
    if measure == Measure::Mean {
        return mean(
            whole.iter().filter(|point| window_ms.contains(&point.0)).map(|point| point.1),
        );
    }
    let first_ms = whole.first()?.0;
    let rest =
        mean(whole.iter().take_while(|point| point.0 <= first_ms + REST_MS).map(|point| point.1))?;
    let curve: Curve = whole
        .iter()
        .filter(|point| window_ms.contains(&point.0))
        .map(|&(ms, value)| (ms, value - rest))
        .collect();
    let peak = (0..curve.len()).max_by(|&a, &b| curve[a].1.abs().total_cmp(&curve[b].1.abs()))?;
    let (peak_ms, height) = curve[peak];
    let crossing = |share: f64, pair: &[(f64, f64)]| {
        let [a, b] = [pair[0].1, pair[1].1].map(|value| value / height - share);
        (a * b <= 0.0 && a != b).then(|| pair[0].0 + (pair[1].0 - pair[0].0) * a / (a - b))
    };
    let rises_ms = |share| curve[..=peak].windows(2).rev().find_map(|pair| crossing(share, pair));
    let falls_ms = |share| curve[peak..].windows(2).find_map(|pair| crossing(share, pair));
    match measure {
        Measure::Rest => Some(rest),
        Measure::PspHeight => Some(height),
        Measure::PspRiseMs => Some(peak_ms - rises_ms(ONSET)?),
        Measure::PspWidthMs => Some(falls_ms(0.5)? - rises_ms(0.5)?),
        Measure::PspDecayMs => Some(falls_ms(1.0 / std::f64::consts::E)? - peak_ms),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_triangle_has_the_shape_of_its_geometry() {
        for sign in [1.0, -1.0] {
            let curve: Curve = [(0.0, 0.0), (10.0, 0.0), (14.0, 8.0), (34.0, 0.0)]
                .map(|(ms, mV)| (ms, sign * mV - 70.0))
                .into();
            let level: Curve = vec![(12.0, -70.0), (99.0, 0.0)];
            for (kind, expected) in [
                (Measure::Mean, sign * 2.0 - 70.0),
                (Measure::Rest, -70.0),
                (Measure::PspHeight, sign * 8.0),
                (Measure::PspRiseMs, 3.8),
                (Measure::PspWidthMs, 12.0),
                (Measure::PspDecayMs, 12.642_411),
                (Measure::TraceError, 4.0),
            ] {
                let found = measure(kind, &curve, Some(&level), &(0.0..=100.0)).unwrap();
                assert!((found - expected).abs() < 1e-6, "{kind:?}: {found}");
            }
        }
    }
}
