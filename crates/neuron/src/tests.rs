use super::*;
use fearless_simd::Level;
use vwafer_base::Seed;

/// An AdEx neuron whose circuits all differ.
fn uneven_neuron(circuits: std::ops::Range<usize>, adex: bool) -> NeuronParameters {
    let share = 1.0 / circuits.len() as f64;
    let part = |index: usize| {
        let spread = (index % 5) as f64;
        CircuitParameters {
            circuit: Circuit::wrapping(index),
            c_m_pF: 281.0 * share,
            g_leak_nS: (28.0 + spread) * share,
            e_leak_mV: -72.0 + spread,
            inputs: [(0.0, 3.0 + spread), (-80.0, 9.0 - spread)]
                .map(|(e_rev_mV, tau_ms)| Synaptic::new(e_rev_mV, tau_ms)),
            adex: adex.then_some(Adex {
                v_exp_mV: -52.0 + spread,
                delta_t_mV: 2.0,
                a_nS: (4.0 + 3.0 * spread) * share,
                b_pA: 80.0 * share,
                tau_w_ms: 100.0 + 10.0 * spread,
            }),
        }
    };
    NeuronParameters {
        circuits: circuits.map(part).collect(),
        v_spike_mV: if adex { -40.0 } else { -50.0 },
        v_reset_mV: -70.0,
        t_ref_ms: 2.0,
        i_offset_pA: 750.0,
        v_start_mV: -70.0,
        analog: AnalogEffects::default(),
    }
}

fn mixed_neurons() -> Vec<NeuronParameters> {
    let single = (0..19).map(|index| uneven_neuron(index..index + 1, true));
    let others = [(20..24, true), (30..34, false), (40..41, false)];
    single.chain(others.map(|(circuits, adex)| uneven_neuron(circuits, adex))).collect()
}

/// The mixed neurons with every analog effect, but for the first, which shares a bank with others.
fn analog_neurons() -> Vec<NeuronParameters> {
    let mut neurons = mixed_neurons();
    for (number, neuron) in (1..).zip(&mut neurons[1..]) {
        let noise = MembraneNoise { sd_mV: 0.3, seed: Seed::new(number) };
        neuron.analog = AnalogEffects { leak_range_mV: Some(25.0), noise: Some(noise) };
        for input in neuron.circuits.iter_mut().flat_map(|part| &mut part.inputs) {
            input.ceiling_nS = Some(2.0);
        }
    }
    neurons
}

/// Spike times in ms of each neuron, over 100 ms with input every 10 ms.
fn drive(solver: &mut dyn Solver, step_ms: f64) -> Vec<Vec<f64>> {
    let mut spikes = vec![Vec::new(); mixed_neurons().len()];
    let mut step = 0;
    for round in 1..=10 {
        let jumps = Lanes(std::array::from_fn(|lane| 1.0 + 0.2 * lane as f32));
        for first in [0, 16, 32] {
            solver.conduct(Receptor::BOTH[round % 2], Circuit::wrapping(first), &mut [jumps], 1);
        }
        let end = (round as f64 * 10.0 / step_ms).round() as u64;
        while step < end {
            let mut fired = Vec::new();
            step += solver.advance(end - step, &mut fired);
            fired.iter().for_each(|id| spikes[id.index()].push(step as f64 * step_ms));
        }
    }
    spikes
}

#[test]
fn the_two_solvers_agree_on_single_and_joined_neurons() {
    assert_solvers_agree(&mixed_neurons());
}

#[test]
fn the_two_solvers_agree_on_the_analog_effects() {
    assert_solvers_agree(&analog_neurons());
}

fn assert_solvers_agree(neurons: &[NeuronParameters]) {
    let [grid, precise] = [Method::Grid, Method::Precise].map(|method| {
        let mut neurons = Neurons::new(neurons, BioTime::ms(0.002), method);
        (drive(neurons.solver_mut(), 0.002), neurons.solver().state(NeuronId(19)))
    });
    for (grid, precise) in grid.0.iter().zip(&precise.0) {
        assert!(!grid.is_empty() && grid.len() == precise.len(), "{grid:?} {precise:?}");
        assert!(grid.iter().zip(precise).all(|(a, b)| (a - b).abs() < 0.1), "{grid:?} {precise:?}");
    }
    assert!((grid.1.w_pA - precise.1.w_pA).abs() < 0.2, "{:?} {:?}", grid.1, precise.1);
    assert!((grid.1.g_nS[1] - precise.1.g_nS[1]).abs() < 0.01);
}

#[test]
fn every_instruction_set_gives_the_same_bits() {
    let mut levels = vec![Level::fallback(), Level::baseline()];
    #[cfg(target_arch = "x86_64")]
    levels.extend(Level::new().as_avx2().map(Level::Avx2));
    let outcome = |neurons: &[NeuronParameters], level| {
        let mut solver = grid::GridSolver::new(neurons, 0.1);
        solver.level = level;
        let spikes = drive(&mut solver, 0.1);
        (spikes, (0..22).map(|id| solver.state(NeuronId(id))).collect::<Vec<_>>())
    };
    for neurons in [mixed_neurons(), analog_neurons()] {
        for &level in &levels {
            assert_eq!(outcome(&neurons, level), outcome(&neurons, Level::new()), "{level:?}");
        }
    }
}

#[test]
fn a_huge_conductance_does_not_overshoot_its_reversal_potential() {
    let mut neurons = Neurons::new(&[uneven_neuron(0..1, false)], BioTime::ms(0.1), Method::Grid);
    neurons.solver_mut().conduct(
        Receptor::Inhibitory,
        Circuit::wrapping(0),
        &mut [Lanes::splat(1e6)],
        1,
    );
    neurons.solver_mut().advance(1, &mut Vec::new());
    let v_mV = neurons.solver().state(NeuronId(0)).v_mV;
    assert!((-80.0..-79.9).contains(&v_mV), "{v_mV}");
}

/// One circuit of 281 pF and 28 nS at its rest of -72 mV.
fn resting_neuron() -> NeuronParameters {
    NeuronParameters { i_offset_pA: 0.0, v_start_mV: -72.0, ..uneven_neuron(0..1, false) }
}

fn state_after(neurons: &mut Neurons, steps: u64) -> NeuronState {
    assert_eq!(neurons.solver_mut().advance(steps, &mut Vec::new()), steps);
    neurons.solver().state(NeuronId(0))
}

#[test]
fn a_bounded_leak_follows_its_closed_form() {
    for method in [Method::Grid, Method::Precise] {
        for start_mV in [-60.0_f64, 20.0] {
            let mut neuron = resting_neuron();
            neuron.v_start_mV += start_mV;
            neuron.analog.leak_range_mV = Some(15.0);
            let mut neurons = Neurons::new(&[neuron], BioTime::ms(0.1), method);
            // sinh(V / range) decays exponentially.
            let left = (start_mV / 15.0).sinh() * (-20.0_f64 * 28.0 / 281.0).exp();
            let (expected, found) =
                (15.0 * left.asinh() - 72.0, state_after(&mut neurons, 200).v_mV);
            assert!((found - expected).abs() < 0.06, "{method:?}: {found} for {expected}");
        }
    }
}

#[test]
fn a_bounded_leak_does_not_overshoot_at_a_long_step() {
    let mut neuron = NeuronParameters { v_start_mV: -130.0, ..resting_neuron() };
    neuron.analog.leak_range_mV = Some(15.0);
    let mut neurons = Neurons::new(&[neuron], BioTime::ms(100.0), Method::Grid);
    for _ in 0..10 {
        assert!(state_after(&mut neurons, 1).v_mV <= -72.0 + 1e-6);
    }
    assert!(state_after(&mut neurons, 1).v_mV > -72.001);
}

#[test]
fn a_saturated_input_conducts_its_ceiling_until_the_sum_behind_it_has_decayed() {
    for method in [Method::Grid, Method::Precise] {
        let mut neuron = resting_neuron();
        neuron.circuits[0].inputs[1].ceiling_nS = Some(28.0);
        let mut neurons = Neurons::new(&[neuron], BioTime::ms(0.1), method);
        // With a time constant of 9 ms, the sum falls to the ceiling in 90 ms.
        let jumps = &mut [Lanes::splat(28.0 * 10.0_f32.exp())];
        neurons.solver_mut().conduct(Receptor::Inhibitory, Circuit::wrapping(0), jumps, 1);
        let flat = state_after(&mut neurons, 500);
        assert!((flat.g_nS[1] - 28.0).abs() < 1e-3, "{method:?}: {flat:?}");
        assert!((flat.v_mV + 76.0).abs() < 0.01, "{method:?}: {flat:?}");
        let late = state_after(&mut neurons, 400);
        assert!((late.g_nS[1] - 28.0 * 1.0_f64.tanh()).abs() < 0.01, "{method:?}: {late:?}");
    }
}

#[test]
fn noise_has_its_standard_deviation_at_any_step() {
    for (method, step_ms) in [(Method::Grid, 0.05), (Method::Grid, 5.0), (Method::Precise, 1.0)] {
        let mut neuron = resting_neuron();
        neuron.analog.noise = Some(MembraneNoise { sd_mV: 0.5, seed: Seed::new(7) });
        let mut neurons = Neurons::new(&[neuron], BioTime::ms(step_ms), method);
        let samples: Vec<f64> = (0..4000)
            .map(|_| state_after(&mut neurons, (20.0 / step_ms) as u64).v_mV + 72.0)
            .collect();
        let mean = samples.iter().sum::<f64>() / 4000.0;
        let sd = (samples.iter().map(|mV| mV * mV).sum::<f64>() / 4000.0).sqrt();
        assert!(mean.abs() < 0.03 && (sd - 0.5).abs() < 0.02, "{method:?} {step_ms}: {mean} {sd}");
    }
}

#[test]
fn decays_of_a_million_steps_keep_their_time_constants_in_32_bits() {
    let mut neuron = NeuronParameters { v_start_mV: -62.0, ..resting_neuron() };
    neuron.circuits[0].g_leak_nS = 281.0 / 20_000.0;
    let mut drifting = neuron.clone();
    drifting.circuits[0].circuit = Circuit::wrapping(1);
    drifting.i_offset_pA = 15.0 * 281.0 / 20_000.0;
    let mut adapting = uneven_neuron(2..3, true);
    adapting.i_offset_pA = 0.0;
    adapting.circuits[0].inputs[1].tau_ms = 20_000.0;
    let adex = adapting.circuits[0].adex.as_mut().unwrap();
    (adex.a_nS, adex.b_pA, adex.tau_w_ms) = (0.0, 100.0, 20_000.0);

    let mut neurons = Neurons::new(&[neuron, drifting, adapting], BioTime::ms(0.01), Method::Grid);
    let jumps = &mut [Lanes::ZERO];
    jumps[0][2] = 1.0;
    neurons.solver_mut().conduct(Receptor::Inhibitory, Circuit::wrapping(0), jumps, 1);
    neurons.solver_mut().fire(NeuronId(2));
    let leaking = state_after(&mut neurons, 500_000);
    let [drifting, adapting] = [1, 2].map(|id| neurons.solver().state(NeuronId(id)));
    let left = [
        (leaking.v_mV + 72.0) / 10.0,
        (-57.0 - drifting.v_mV) / 5.0,
        adapting.g_nS[1],
        adapting.w_pA / 100.0,
    ];
    assert!(left.iter().all(|share| (share - (-0.25_f64).exp()).abs() < 1e-5), "{left:?}");
}
