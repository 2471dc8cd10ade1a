//! The makers' calibration of a driver: they bisect `drvifall` and then `drviout`, until a Poisson
//! train through that driver alone makes its block fire at a set rate.
//!
//! A driver's effect on the block follows its charge, so a try compares that with the charge at
//! which the block has the rate. [`super::calibration_target`] finds this charge.

use super::Currents;
use super::chip_variation::Draws;
use super::driver::Driver;
use super::spec::Dac;
use vwafer_base::Receptor;

/// Returns the last current that was tried, as the makers' script does.
fn bisect(dac: &Dac, resolution_uA: f64, mut is_too_high: impl FnMut(f64) -> bool) -> f64 {
    let (mut low, mut high) = (0.0, dac.most_uA);
    let mut uA = dac.most_uA;
    while high - low >= resolution_uA {
        uA = (low + high) / 2.0;
        if is_too_high(uA) {
            high = uA;
        } else {
            low = uA;
        }
    }
    uA.max(dac.least_uA)
}

/// The currents that the procedure ends with. A driver that cannot reach the charge keeps the last ones.
pub fn calibrate(
    driver: &Driver,
    receptor: Receptor,
    wanted_nS_ms: f64,
    dac: &Dac,
    mut draws: Draws,
) -> Currents {
    let procedure = &driver.ramp.calibration;
    let partner = match receptor {
        Receptor::Excitatory => 1.0,
        Receptor::Inhibitory => draws.factor(procedure.partner_spread),
    };
    let mut is_too_strong = |drviout_uA, drvifall_uA| {
        let charge = driver.charge_nS_ms(receptor, Currents { drviout_uA, drvifall_uA });
        charge * draws.factor(procedure.trial_spread) > partner * wanted_nS_ms
    };
    let nominal_uA = driver.spec.drviout_uA;
    let drvifall_uA = bisect(dac, procedure.resolution_uA, |uA| !is_too_strong(nominal_uA, uA));
    let drviout_uA = bisect(dac, procedure.resolution_uA, |uA| is_too_strong(uA, drvifall_uA));
    Currents { drviout_uA, drvifall_uA }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bisection_ends_within_its_resolution_or_at_the_end_of_the_range() {
        let dac = Dac { bits: 10, least_uA: 0.01, most_uA: 2.5 };
        // These three currents stand in the makers' files of chip 666.
        assert_eq!(bisect(&dac, 0.01, |uA| uA > 0.69), 0.693_359_375);
        assert_eq!(bisect(&dac, 0.01, |uA| uA > 1.46), 1.455_078_125);
        assert_eq!(bisect(&dac, 0.01, |_| false), 2.490_234_375);
        assert_eq!(bisect(&dac, 0.01, |_| true), 0.01);
    }
}
