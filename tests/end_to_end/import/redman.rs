//! Folders of defects.

use super::*;

fn cell(x: usize, y: usize) -> String {
    element("x/value", x) + &element("y/value", y)
}

fn list(name: &str, items: &[String]) -> String {
    let entries: String = items.iter().map(|item| element("item", item)).collect();
    element(&format!("{name}/px/selection"), element("count", items.len()) + &entries)
}

fn import(folder: &Path) -> vwafer::Result<(vwafer::Imported, Experiment)> {
    let out = tempfile::tempdir().unwrap();
    let file = out.path().join("defects.ron");
    let imported = vwafer::import(folder, &file)?;
    Ok((imported, experiment(&format!("hardware: (defects: File({file:?}))"))))
}

#[test]
fn each_list_becomes_its_kind_of_defect() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, lists: &[String]| {
        write_archive(&folder.path().join(name), &element("data/px/Lists", lists.concat()));
    };
    let value = |number: usize| element("value", number);
    write("wafer-Wafer(30).xml", &[list("hicanns", &[cell(13, 0)]), list("fpgas", &[value(4)])]);
    write("fpga-30-12.xml", &[list("hslinks", &[value(1)])]);
    write("hicann-Wafer(30)-Enum(171).xml", &[list("neurons", &[]), list("analogs", &[value(1)])]);
    write(
        "hicann-Wafer(30)-Enum(170).xml",
        &[
            list("neurons", &[cell(5, 1)]),
            list("drivers", &[cell(1, 110)]),
            list("synapsearrays", &[value(1)]),
            list("synapses", &[cell(5, 26)]),
            list("hrepeaters", &[cell(1, 9)]),
            list("vrepeaters", &[cell(27, 0)]),
            list("merger1", &[value(3)]),
            list("backgroundgenerators", &[value(2)]),
            list("fgblocks", &[cell(0, 1)]),
            list("crossbarswitches", &[cell(27, 8)]),
            list("synaptic_inputs", &[element("neuron", cell(7, 0)) + &value(1)]),
        ],
    );
    let (imported, included) = import(folder.path()).unwrap();
    let expected = experiment(
        "hardware: (defects: (exclude: [(chips: [1]), (fpgas: [4]), (chips: [12], link: true),
            (chips: 170, circuits: [261], drivers: [110, 112..224], synapses: [(26, 5)],
             horizontal_repeaters: [9], vertical_repeaters: [27], mergers: [(1, 3)], generators: [2],
             floating_gate_blocks: [2], crossbar: [(27, 8)], synaptic_inputs: [(7, 1)])]))",
    );
    assert_eq!(included, expected);
    assert_eq!(imported.left_out, ["analog outputs, which probes do not need: chip 171"]);

    write("hicann-Wafer(30)-Enum(5).xml", &[list("hbuses", &[value(64)])]);
    assert_says(
        import(folder.path()).unwrap_err(),
        "the list `hbuses` has 64; allowed are 0 to 63",
    );
    write("hicann-Wafer(30)-Enum(5).xml", &[list("neurons", &[])]);
    write("wafer-Wafer(31).xml", &[list("hicanns", &[])]);
    assert_says(import(folder.path()).unwrap_err(), "files of the wafers {30, 31}");
}

#[test]
fn a_defective_generator_is_refused() {
    let chip = r#"wafer: (chips: [(at: 5, generators: [(name: "g", block: 2, rate_hz: 10)])])"#;
    let used =
        experiment(&format!("hardware: (defects: (exclude: [(chips: 5, generators: 2)])), {chip}"));
    assert_says(Simulation::new(&used).unwrap_err(), "excludes the generator of block 2 of chip 5");
}

#[test]
fn the_makers_samples_of_all_versions_are_read() {
    let Some(samples) = makers_sample("redman") else { return };
    for version in 0..5 {
        let (imported, included) = import(&samples.join(format!("v{version}"))).unwrap();
        assert_eq!((imported.left_out.len(), included.hardware.defects.exclude.len()), (0, 0));
    }
    let folder = tempfile::tempdir().unwrap();
    for (chip, name) in ["drivers", "neurons", "hbuses"].into_iter().enumerate() {
        let copy = folder.path().join(format!("hicann-Wafer(0)-Enum({chip}).xml"));
        std::fs::copy(samples.with_file_name(format!("redman-{name}.xml")), copy).unwrap();
    }
    let lists =
        "(chips: 0, drivers: [110, 113]), (chips: 1, circuits: [261]), (chips: 2, horizontal: [9])";
    assert_eq!(
        import(folder.path()).unwrap().1,
        experiment(&format!("hardware: (defects: (exclude: [{lists}]))"))
    );
}
