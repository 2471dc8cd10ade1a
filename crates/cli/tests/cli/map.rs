//! `vwafer map`.

use crate::*;

#[test]
fn the_written_wafer_gives_the_results_of_the_network() {
    let desk = Desk::new();
    desk.succeed("new chain --from synfire");
    let changes = "--set network.projections.link0_to_link1.weight_nS=Uniform(3,5) --set network.populations.link2.c_m_pF=Normal(200,9)";
    assert_says(
        &desk.succeed(&format!("map chain.ron --out map {changes}")),
        &["6400 of 6400 connections", "link7_to_link0"],
    );
    let (network, wafer) = (
        desk.json(&format!("run chain.ron --out a {changes}")),
        desk.json("run map/mapped.ron --out b"),
    );
    assert_eq!((&network["events"], &network["blocks"]), (&wafer["events"], &wafer["blocks"]));
    for file in ["spikes.csv", "link4.membrane.csv", "link7.link.csv"] {
        assert_eq!(desk.read(&format!("a/{file}")), desk.read(&format!("b/{file}")), "{file}");
    }
    assert_eq!(desk.read("map/link0_to_link1.connections.csv").lines().count(), 801);
    assert_says(
        &desk.read("map/report.html"),
        &["Circuits in use", "Routes", "chip 53: 40 neurons", "link7_to_link0"],
    );
    desk.refuse("map chain.ron --out map", "--overwrite");
    desk.refuse("map first.ron", "network");
}

#[test]
fn too_much_loss_fails_the_mapping_and_refuses_the_run() {
    let desk = Desk::new();
    desk.write(
        "dense.ron",
        r#"(version: 1, duration_s: 0.01, network: (populations: [(name: "a", size: 500, circuits: 2)],
            projections: [(from: "a", to: "a", targets: 0..9, weight_nS: 1)]))"#,
    );
    let json = desk.json_with_status("map dense.ron --out map", 1);
    let [requested, realised, buses, drivers] =
        ["requested", "realised", "lost_for_buses", "lost_for_drivers"]
            .map(|key| json["mapping"]["projections"][0][key].as_u64().unwrap());
    assert!(requested == 4500 && drivers > 0 && requested == realised + buses + drivers);
    assert_says(&desk.read("map/report.html"), &["Lost synapses"]);
    desk.refuse("run dense.ron", "allowed_loss");
    assert_eq!(desk.json("run dense.ron --set network.allowed_loss=1")["synapses"], realised);
}

#[test]
fn connections_come_from_a_file_with_their_weights() {
    let desk = Desk::new();
    desk.write("pairs.csv", "target,source,weight_nS\n1,0,2.5\n0,2,0.5\n");
    desk.write(
        "listed.ron",
        r#"(version: 1, duration_s: 1, network: (populations: [(name: "a", size: 3)], projections: [(from: "a", to: "a", connector: File("pairs.csv"))]))"#,
    );
    desk.succeed("map listed.ron --out map");
    assert_says(
        &desk.read("map/a_to_a.connections.csv"),
        &["\n0,1,2.5,0.64\n", "\n2,0,0.5,0.64\n"],
    );
    desk.write("pairs.csv", "source,target,weight_nS,delay_ms\n0,1,1,5\n");
    desk.succeed("map listed.ron --out map --overwrite");
    assert_says(&desk.read("map/a_to_a.connections.csv"), &["\n0,1,1,5\n"]);
    let routed = desk.succeed("map listed.ron --set hardware.routed_delays=true");
    assert_says(&routed, &["5 ms", "0.64 ms", "4.36 ms off"]);
    desk.write("pairs.csv", "source,target\n0,1\n3,0\n");
    desk.refuse("map listed.ron", "pairs.csv:3:1");
}
