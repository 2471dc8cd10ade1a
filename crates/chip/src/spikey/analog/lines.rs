//! What a row does with the currents that the host writes for it.

use super::Analog;
use crate::spikey::calibration_target::Target;
use crate::spikey::chip_variation::ChipVariation;
use crate::spikey::driver::Driver;
use crate::spikey::{Currents, LinePlan, driver_calibration};
use crate::{Cause, Part, StpPlan};
use vwafer_base::{Line, Receptor};
use vwafer_synapse::{LineConfig, Shape, Stp};

const TOP_LEVEL: f64 = 15.0;

impl<'a> Analog<'a> {
    /// `scales` gives each column's capacitance over the nominal one.
    pub fn line(&mut self, line: Line, plan: &LinePlan, scales: &[f64]) -> LineConfig {
        let ChipVariation { spec, limits, .. } = self.variation;
        let drivers = &spec.drivers;
        let mut draws = self.variation.draws(limits.weight_mismatch, "line", line.index());
        let drift = draws.factor(drivers.mismatch);
        let (shape, step_nS) = match &drivers.ramp {
            Some(ramp) if limits.weight_curve => {
                self.measured_ramp(line, plan, Driver::median(drivers, ramp), drift)
            }
            _ => self.nominal_ramp(line, plan, drift),
        };
        LineConfig {
            receptor: plan.receptor,
            shape,
            stp: plan.stp.map(|stp| self.stp(line, stp)),
            steps_nS: scales
                .iter()
                .map(|scale| (scale * step_nS * draws.factor(drivers.synapse_mismatch)) as f32)
                .collect(),
            weights: plan.weights.clone(),
            plastic: plan.plastic.clone(),
        }
    }

    /// The shape and the peak of one level, for a driver whose ramp is the whole conductance.
    fn nominal_ramp(&mut self, line: Line, plan: &LinePlan, drift: f64) -> (Shape, f64) {
        let ChipVariation { config, spec, limits } = self.variation;
        let (part, drivers, drive) =
            (Part::Line(line), &spec.drivers, spec.drivers.of(plan.receptor));
        let calibrated = self.variation.driver(line, plan.receptor);
        let (nominal_nS, fall_ms) = if limits.weight_curve {
            (drive.peak_nS, drive.fall_ms)
        } else {
            (drive.step_nS, plan.fall_ms)
        };
        if limits.weight_curve {
            self.note(part, "tau_syn_ms", Cause::Clipped, plan.fall_ms, fall_ms);
        }
        let strength = match plan.drviout_uA {
            Some(uA) => self.given(part, "drviout_uA", uA) / calibrated.drviout_uA,
            None => {
                let (uA, cause) = self.current(plan.strength * calibrated.drviout_uA);
                let top_nS = |strength: f64| TOP_LEVEL * strength * drive.step_nS;
                self.note(
                    part,
                    "max_nS",
                    cause,
                    top_nS(plan.strength),
                    top_nS(uA / calibrated.drviout_uA),
                );
                uA / calibrated.drviout_uA
            }
        };
        let fall_uA = match plan.drvifall_uA {
            Some(uA) => self.given(part, "drvifall_uA", uA),
            None => self.current(calibrated.drvifall_uA).0,
        };
        let rise_uA =
            plan.drvirise_uA.map_or(drivers.drvirise_uA, |uA| self.given(part, "drvirise_uA", uA));
        let stretch = |uA: f64| libm::pow(drive.drvifall_uA.0 / uA, drivers.fall_exponent);
        let shape = Shape {
            rise_ms: drivers.rise_ms * drivers.drvirise_uA / rise_uA,
            fall_ms: fall_ms * stretch(fall_uA),
            restarts: config.restarts_ramps,
        };
        // Calibration makes up for a low peak by a long fall, so the current that it found tells the peak.
        (shape, nominal_nS * strength * drift / stretch(calibrated.drvifall_uA))
    }

    /// The shape and the peak of one level, for a driver of the measured kind.
    fn measured_ramp(
        &mut self,
        line: Line,
        plan: &LinePlan,
        median: Driver<'a>,
        mut factor: f64,
    ) -> (Shape, f64) {
        let (part, receptor) = (Part::Line(line), plan.receptor);
        let mut driver = self.driver(line, median);
        let given_out = plan.drviout_uA.map(|uA| self.given(part, "drviout_uA", uA));
        let given_fall = plan.drvifall_uA.map(|uA| self.given(part, "drvifall_uA", uA));
        let currents = if let (Some(drviout_uA), Some(drvifall_uA)) = (given_out, given_fall) {
            Currents { drviout_uA, drvifall_uA }
        } else {
            let calibrated = self.calibrate(line, receptor, &mut driver);
            // A host without limits needs no other currents for another strength.
            let scaled = if plan.strength == 1.0 || !self.variation.limits.parameter_range {
                factor *= if given_out.is_none() { plan.strength } else { 1.0 };
                Currents {
                    drviout_uA: self.current(calibrated.drviout_uA).0,
                    drvifall_uA: self.current(calibrated.drvifall_uA).0,
                }
            } else {
                self.scale(part, plan, &driver, calibrated)
            };
            Currents {
                drviout_uA: given_out.unwrap_or(scaled.drviout_uA),
                drvifall_uA: given_fall.unwrap_or(scaled.drvifall_uA),
            }
        };
        if let Some(uA) = plan.drvirise_uA {
            driver.rise_ms *= driver.spec.drvirise_uA / self.given(part, "drvirise_uA", uA);
        }
        let length_ms = driver.length_ms(currents.drvifall_uA);
        let usual_ms = median.length_ms(median.spec.excitatory.drvifall_uA.0);
        self.note(part, "tau_syn_ms", Cause::Clipped, plan.fall_ms, usual_ms);
        let shape = driver.shape(length_ms, self.variation.config.restarts_ramps);
        (shape, factor * driver.charge_nS_ms(receptor, currents) / shape.area_ms())
    }

    fn target(&mut self, driver: &Driver, receptor: Receptor) -> Target {
        let (variation, median) = (self.variation, Driver::median(driver.spec, driver.ramp));
        *self.targets[receptor.index()]
            .get_or_insert_with(|| Target::of(variation, median, receptor))
    }

    /// The driver that these currents bring to the target.
    fn matched(
        &mut self,
        driver: Driver<'a>,
        receptor: Receptor,
        currents: Currents,
    ) -> Driver<'a> {
        let length_ms = driver.length_ms(currents.drvifall_uA);
        driver.matched(receptor, currents, self.target(&driver, receptor).charge_nS_ms(length_ms))
    }

    /// The currents of a real chip's calibration tell how strong its driver is. The excitatory ones
    /// tell it best, since the inhibitory ones were found against another driver.
    fn driver(&mut self, line: Line, median: Driver<'a>) -> Driver<'a> {
        let ChipVariation { config, limits, .. } = self.variation;
        for receptor in Receptor::BOTH {
            if let Some(&currents) = config.calibration.drivers[receptor.index()].get(&line) {
                return self.matched(median, receptor, currents);
            }
        }
        let mut draws = self.variation.draws(limits.weight_mismatch, "driver", line.index());
        Driver {
            overdrive_uA: median.overdrive_at(draws.next()),
            height: draws.factor(median.ramp.peak_mismatch),
            ..median
        }
    }

    /// The currents of the chip's calibration, or else those that the makers' procedure finds.
    /// Without `failed_circuits`, a driver that no current brings to the target is made to fit.
    fn calibrate(&mut self, line: Line, receptor: Receptor, driver: &mut Driver<'a>) -> Currents {
        let ChipVariation { config, spec, limits } = self.variation;
        if let Some(&currents) = config.calibration.drivers[receptor.index()].get(&line) {
            return currents;
        }
        let target = self.target(driver, receptor);
        let number = 2 * line.index() + receptor.index();
        let draws = self.variation.draws(limits.weight_mismatch, "calibration", number);
        let found = driver_calibration::calibrate(driver, receptor, target, &spec.dac, draws);
        let procedure = &driver.ramp.calibration;
        let margin_uA = 2.0 * procedure.resolution_uA;
        let reach_uA = procedure.least_uA + margin_uA..spec.dac.most_uA - margin_uA;
        if !reach_uA.contains(&found.drviout_uA) && !limits.failed_circuits {
            *driver = self.matched(*driver, receptor, found);
        }
        found
    }

    /// The currents for the row's `strength`: `drviout` as far as it goes, and `drvifall` for the rest.
    fn scale(&mut self, part: Part, plan: &LinePlan, driver: &Driver, usual: Currents) -> Currents {
        let receptor = plan.receptor;
        let usual_nS_ms = driver.charge_nS_ms(receptor, usual);
        let of_ramp_nS_ms = plan.strength * usual_nS_ms - driver.floor_nS_ms(receptor);
        let peak_nS = of_ramp_nS_ms / driver.length_ms(usual.drvifall_uA);
        let drviout_uA = self.current(driver.drviout_for(receptor, peak_nS)).0;
        let length_ms = of_ramp_nS_ms / driver.peak_nS(receptor, drviout_uA);
        let (drvifall_uA, cause) = self.current(driver.drvifall_for(length_ms));
        let currents = Currents { drviout_uA, drvifall_uA };
        let top_nS = TOP_LEVEL * driver.spec.of(receptor).step_nS;
        let strength = driver.charge_nS_ms(receptor, currents) / usual_nS_ms;
        self.note(part, "max_nS", cause, top_nS * plan.strength, top_nS * strength);
        currents
    }

    fn stp(
        &mut self,
        line: Line,
        StpPlan { mode, mut utilisation, mut tau_rec_ms, mut lambda, offset, textbook }: StpPlan,
    ) -> Stp {
        let (part, spec, limits) =
            (Part::Line(line), &self.variation.spec.stp, self.variation.limits);
        if limits.parameter_resolution {
            let miss = |other: &f64| (other - utilisation).abs();
            let nearest = spec.utilisations.into_iter().min_by(|a, b| miss(a).total_cmp(&miss(b)));
            utilisation = self.note(
                part,
                "stp.utilisation",
                Cause::Rounded,
                utilisation,
                nearest.unwrap_or(utilisation),
            );
        }
        if limits.parameter_range {
            let (tau, strength) =
                (*self.stp[0].get_or_insert(tau_rec_ms), *self.stp[1].get_or_insert(lambda));
            lambda = self.note(part, "stp.lambda", Cause::Shared, lambda, strength);
            self.note(part, "stp.tau_rec_ms", Cause::Shared, tau_rec_ms, tau);
            tau_rec_ms = self.note(
                part,
                "stp.tau_rec_ms",
                Cause::Clipped,
                tau,
                tau.clamp(spec.tau_range_ms.0, spec.tau_range_ms.1),
            );
        }
        let mut draws =
            self.variation.draws(limits.weight_mismatch && textbook.is_none(), "stp", line.index());
        let offset = offset * draws.factor(spec.mismatch);
        Stp {
            on: true,
            mode,
            utilisation: (utilisation * draws.factor(spec.mismatch)).min(1.0),
            tau_rec_ms: tau_rec_ms * draws.factor(spec.tau_mismatch),
            lambda: lambda
                * draws.factor(spec.mismatch)
                * if limits.weight_curve { spec.gain } else { 1.0 },
            depression_offset: offset,
            facilitation_offset: offset,
            textbook,
        }
    }
}
