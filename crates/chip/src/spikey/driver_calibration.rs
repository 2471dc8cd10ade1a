//! The makers' calibration of a driver: they bisect `drvifall` and then `drviout`, until a Poisson
//! train through that driver alone makes its block fire at a set rate.
//!
//! A try compares the driver's charge with that at which pulses of its length give the block the
//! rate. [`super::calibration_target`] finds this charge.

use super::Currents;
use super::calibration_target::Target;
use super::chip_variation::Draws;
use super::driver::Driver;
use super::spec::{Dac, Procedure};
use vwafer_base::Receptor;

/// Returns the last current that was tried, as the makers' script does.
fn bisect(dac: &Dac, procedure: &Procedure, mut is_too_high: impl FnMut(f64) -> bool) -> f64 {
    let (mut low, mut high) = (procedure.least_uA, dac.most_uA);
    let mut uA = dac.most_uA;
    while high - low >= procedure.resolution_uA {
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
    target: Target,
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
        let wanted = partner * target.charge_nS_ms(driver.length_ms(drvifall_uA));
        charge * draws.factor(procedure.trial_spread) > wanted
    };
    let nominal_uA = driver.spec.drviout_uA;
    let drvifall_uA = bisect(dac, procedure, |uA| !is_too_strong(nominal_uA, uA));
    let drviout_uA = bisect(dac, procedure, |uA| is_too_strong(uA, drvifall_uA));
    Currents { drviout_uA, drvifall_uA }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bisection_ends_within_its_resolution_or_at_the_end_of_the_range() {
        let dac = Dac { bits: 10, least_uA: 0.01, most_uA: 2.5 };
        let mut procedure = Procedure {
            level: 7.0,
            rate_hz: 5.0,
            excitation_hz: 91.2,
            balance_hz: (136.8, 97.8),
            least_uA: 0.0,
            resolution_uA: 0.01,
            trial_spread: 0.0,
            partner_spread: 0.0,
        };
        // These three currents stand in the makers' files of chip 666.
        assert_eq!(bisect(&dac, &procedure, |uA| uA > 0.69), 0.693_359_375);
        assert_eq!(bisect(&dac, &procedure, |uA| uA > 1.46), 1.455_078_125);
        assert_eq!(bisect(&dac, &procedure, |_| false), 2.490_234_375);
        assert_eq!(bisect(&dac, &procedure, |_| true), 0.01);
        // This is the least current in those of chip 539.
        procedure.least_uA = 0.02;
        assert!((bisect(&dac, &procedure, |_| true) - 0.029_687_5).abs() < 1e-12);
    }
}
