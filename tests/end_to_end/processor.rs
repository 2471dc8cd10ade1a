//! What a program can reach on the chip, and when.

use crate::tools::{GCC, lacks};
use crate::*;
use vwafer::config::Processor;
use vwafer::epp::Build;

/// At 250 MHz and a speed-up of 10^4.
const CYCLE_MS: f64 = 0.04;

/// Four neurons, and a plastic row in each array. None without a compiler.
pub fn with_program(source: &str, changes: &[(&str, &str)]) -> Option<Simulation> {
    if lacks(GCC) {
        return None;
    }
    let folder = tempfile::tempdir().unwrap();
    let [c, elf] = ["a.c", "a.elf"].map(|name| folder.path().join(name));
    std::fs::write(&c, format!("#include <epp.h>\n{source}")).unwrap();
    Build::default().compile(&[c], &elf).unwrap();
    let mut experiment = experiment(
        r#"hardware: (weight_rounding: true),
        chip: (
            neurons: [(name: "cells", circuits: [0, 9, 64, 256])],
            synapses: [
                (name: "top", from: "input", columns: [0, 9, 64], rows: 5, weights: [1, 2, 3], step_nS: 0.1),
                (name: "bottom", from: "input", columns: 0, rows: 230, weights: 4, step_nS: 0.1),
            ],
            plasticity: (threshold: 2),
        ),
        stimuli: [(name: "input", spikes: Times(ms: []), bus: Input(0), addresses: 20)]"#,
    );
    experiment.chip.processor = Some(Processor::default().program(elf));
    Some(start(&changed(experiment, changes)))
}

fn messages(simulation: &Simulation) -> Vec<f64> {
    assert_eq!(simulation.summary().processor.unwrap().faults, []);
    series(simulation, "processor.messages", 1)
}

#[test]
fn vectors_hold_the_weights_and_answers_of_their_columns() {
    let source = "
        static void visit(uint32_t address) {
            epp_read_and_evaluate(address);
            epp_send(synmfvr(0, 0)), epp_send(synmfvr(0, 1)), epp_send(synmfvr(1, 0));
            epp_use_table(0, epp_step_table(2));
            synm(0, 0, 0);
            epp_run(EPP_LIST(EPP_WRITE, EPP_RESET), address);
        }
        int main(void) {
            synmtp(EPP_PATTERNS(EPP_AC, EPP_CA, 0, 0));
            epp_sweep(visit);
            return 0;
        }";
    let charges =
        [("chip.synapses.top.causal", "[3, 1, 0]"), ("chip.synapses.top.acausal", "[1, 3, 0]")];
    let Some(mut simulation) = with_program(source, &charges) else { return };
    simulation.run().unwrap();
    let by_set =
        [[0x1000_0000, 0x3000_0000, i32::MIN], [0x0200_0000, 0, 0x0400_0000], [0x4000_0000, 0, 0]];
    assert_eq!(
        messages(&simulation),
        by_set.concat().into_iter().map(f64::from).collect::<Vec<_>>()
    );
    assert_eq!(simulation.weights("top").unwrap(), [3.0, 4.0, 5.0]);
    assert_eq!(simulation.weights("bottom").unwrap(), [6.0]);
    assert_eq!(simulation.capacitors(row(5), column(9)).unwrap(), Default::default());
}

#[test]
fn a_program_can_rewire_a_synapse_through_its_decoder() {
    let source = "int main(void) {
        epp_receive();
        epp_run(EPP_LIST(EPP_OPEN_DECODERS, EPP_READ), epp_row(5));
        epp_send(synmfvr(0, 0) >> 28);
        synmtvr(0, synmfvr(0, 0) + (1 << 28), 0);
        epp_run(EPP_LIST(EPP_WRITE, EPP_CLOSE), epp_row(5));
        return 0;
    }";
    let changes = [("stimuli.input.spikes", "Times(ms: [10, 500])")];
    let Some(mut simulation) = with_program(source, &changes) else { return };
    let hears = |simulation: &Simulation| {
        [0, 1].map(|cell| simulation.neuron("cells", cell).unwrap().g_exc_nS > 0.01)
    };
    run_to(&mut simulation, 11.0);
    assert_eq!(hears(&simulation), [true, true]);
    simulation.send(0).unwrap();
    run_to(&mut simulation, 501.0);
    assert_eq!(
        (hears(&simulation), messages(&simulation)),
        ([false, true], vec![f64::from(20 % 16)])
    );
}

#[test]
fn array_operations_take_the_controllers_cycles() {
    // Each list is timed with one more of its last operation, which leaves out the cost of starting.
    let source = "
        __attribute__((noipa)) static uint32_t time(uint32_t list) {
            epp_clear(1);
            epp_run(EPP_LIST(EPP_OPEN, EPP_CLOSE), epp_row(5));
            uint32_t begin = epp_time_base();
            epp_run(list, epp_row(5));
            return epp_time_base() - begin;
        }
        int main(void) {
            time(EPP_LIST(EPP_OPEN, EPP_CLOSE));
            uint32_t plain = time(EPP_LIST(EPP_OPEN, EPP_LOAD, EPP_CLOSE));
            for (uint32_t op = EPP_READ; op <= EPP_RESET; op++)
                if (op != EPP_CLOSE && op != 8)
                    epp_send(time(EPP_LIST(EPP_OPEN, EPP_LOAD, op, EPP_CLOSE)) - plain);
            epp_send(time(EPP_LIST(EPP_OPEN, EPP_LOAD, EPP_CLOSE, EPP_OPEN, EPP_CLOSE)) - plain);
            return 0;
        }";
    for (pll_mhz, cycles_each) in [("125", 8.0), ("250", 4.0)] {
        let changes =
            [("hardware.pll_mhz", pll_mhz), ("hardware.processor.array.evaluate_cycles", "7")];
        let Some(mut simulation) = with_program(source, &changes) else { return };
        simulation.run().unwrap();
        // Read, write, load, evaluate, reset, and open with close.
        assert_eq!(
            messages(&simulation),
            [18, 6, 18, 7, 21, 34 + 3].map(|cost| f64::from(cost) * cycles_each)
        );
    }
}

#[test]
fn rate_counters_count_each_neurons_spikes() {
    let source = "int main(void) {
        for (;;) {
            epp_receive();
            epp_send(EPP_RATE_COUNTER(EPP_TOP, 9)), epp_send(EPP_RATE_COUNTER(EPP_BOTTOM, 0));
            EPP_RATE_COUNTER(EPP_TOP, 9) = 0;
        }
    }";
    let Some(mut simulation) = with_program(source, &[]) else { return };
    for (cell, ms) in [(1, 10.0), (1, 20.0), (3, 30.0), (0, 40.0), (1, 210.0), (3, 220.0)] {
        simulation.fire("cells", cell, BioTime::ms(ms)).unwrap();
    }
    for ms in [100.0, 300.0] {
        run_to(&mut simulation, ms);
        simulation.send(0).unwrap();
    }
    simulation.run().unwrap();
    assert_eq!(messages(&simulation), [2.0, 1.0, 1.0, 2.0]);
}

#[test]
fn events_and_the_control_bus_reach_the_network() {
    let source = "int main(void) {
        epp_receive();
        epp_send_event(2, 7);
        epp_receive();
        EPP_MERGERS(7 + 5) = 999;
        EPP_MERGERS(16 + 2) = 7 << 8 | 7;
        EPP_MERGERS(4) = 1 << 5;
        epp_send(EPP_CONTROLLER(EPP_BOTTOM, 0x4001));
        return 0;
    }";
    let changes = [
        ("stimuli.input.bus", "Output(2)"),
        ("stimuli.input.addresses", "7"),
        ("probes", r#"[Events(of: "input")]"#),
    ];
    let Some(mut simulation) = with_program(source, &changes) else { return };
    for ms in [100.0, 500.0] {
        run_to(&mut simulation, ms);
        simulation.send(0).unwrap();
    }
    simulation.run().unwrap();
    let times = series(&simulation, "input.events", 0);
    assert_within(times[0], 100.0..=103.0);
    assert_within(times[1], 500.0..=585.0);
    assert_near(times[3] - times[2], 80.0, 1e-9);
    let configuration =
        simulation.read_register(vwafer::Unit::Controller(vwafer::Half::Bottom), 0x4001).unwrap();
    assert_eq!(messages(&simulation), [f64::from(configuration as i32)]);
}

pub const ECHO: &str = "int main(void) { for (;;) epp_send(epp_receive()); }";

#[test]
fn a_reward_arrives_after_its_latency_in_fixed_point() {
    let echoes = |latency_ms: &str| {
        let environment = format!(
            "(trial_ms: 200, pause_ms: 100, latency_ms: {latency_ms}, task: Rewards([0.25, -3]))"
        );
        let mut simulation = with_program(ECHO, &[("environment", &environment)])?;
        simulation.run().unwrap();
        assert_eq!(messages(&simulation), [16384.0, -196608.0, 16384.0]);
        Some(series(&simulation, "processor.messages", 0))
    };
    let (Some(prompt), Some(late)) = (echoes("10"), echoes("140")) else { return };
    for (trial, (prompt, late)) in prompt.iter().zip(late).enumerate() {
        assert_within(prompt - (210.0 + 300.0 * trial as f64), 0.0..=100.0 * CYCLE_MS);
        assert_near(late - prompt, 130.0, 1e-9);
    }
}

#[test]
fn the_mailbox_keeps_sixteen_words_in_order_and_counts_the_rest() {
    let Some(mut simulation) = with_program(ECHO, &[]) else { return };
    (0..20).for_each(|word| simulation.send(word).unwrap());
    simulation.run().unwrap();
    assert_eq!(messages(&simulation), (0..16).map(f64::from).collect::<Vec<_>>());
    let processor = simulation.summary().processor.unwrap();
    assert_eq!((processor.mail_dropped, processor.mail_waiting), (4, 0));
}

#[test]
fn the_processor_has_a_clock_of_its_own() {
    let source = "int main(void) {
        epp_start_ticks(epp_cycles(100));
        for (;;) epp_wait_for_tick(), epp_send(epp_time_base());
    }";
    for (clock_mhz, pll_mhz, cycles) in
        [("250", "125", 2500.0), ("250", "175", 2500.0), ("120", "125", 1200.0)]
    {
        let changes = [("hardware.processor.clock_mhz", clock_mhz), ("hardware.pll_mhz", pll_mhz)];
        let Some(mut simulation) = with_program(source, &changes) else { return };
        simulation.run().unwrap();
        let (times, counts) = (series(&simulation, "processor.messages", 0), messages(&simulation));
        assert_near(times[8] - times[7], 100.0, 1e-9);
        assert_eq!(counts[8] - counts[7], cycles);
    }
}

#[test]
fn variables_can_be_given_probed_read_and_written() {
    let source = "EPP_PARAMETER int32_t steps[2] = {1, 1};
        int32_t sums[2];
        int main(void) { for (;;) epp_receive(), sums[0] += steps[0], sums[1] += steps[1]; }";
    let changes = [
        ("chip.processor.parameters.steps", "[5, -7]"),
        ("environment", "(trial_ms: 300, task: Rewards([0]))"),
        ("probes", r#"[Variable(of: "sums", select: 1, every_ms: 250)]"#),
    ];
    let Some(mut simulation) = with_program(source, &changes) else { return };
    run_to(&mut simulation, 700.0);
    assert_eq!(simulation.variable("sums").unwrap(), [10, -14]);
    simulation.set_variable("steps", &[0, 100]).unwrap();
    simulation.run().unwrap();
    assert_eq!(series(&simulation, "sums.variable", 1), [0.0, 0.0, -7.0, -14.0, 86.0]);
    assert_says(simulation.variable("sum").unwrap_err(), "did you mean `sums`?");
    assert_says(
        simulation.set_variable("sums", &[1]).unwrap_err(),
        "has 2 words, but 1 were given",
    );
}
