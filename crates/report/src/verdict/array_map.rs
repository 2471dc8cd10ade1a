//! A map of the synapse arrays: a cell for each column set of each row that matters.

use vwafer::epp::SetUse;

const LABEL_WIDTH: usize = 70;
const CELL_WIDTH: usize = 110;
const LINE_HEIGHT: usize = 18;

/// Each with its colour.
const STATES: [(&str, &str); 6] = [
    ("written", "#2a6fb0"),
    ("only read or reset", "#8fc1e8"),
    ("plastic, never visited", "#e6a117"),
    ("written, not plastic", "#c0392b"),
    ("static", "#9aa1ab"),
    ("visited, no synapses", "#e3e6ea"),
];

fn state(set: &SetUse) -> usize {
    let is_visited = set.reads + set.writes + set.resets > 0;
    match (set.writes > 0, is_visited) {
        (true, _) if set.synapses > 0 && !set.plastic => 3,
        (_, true) if set.synapses == 0 => 5,
        (true, _) => 0,
        (false, true) => 1,
        (false, false) if set.plastic => 2,
        (false, false) => 4,
    }
}

/// `footprint` is in the order of the rows.
pub fn render(footprint: &[SetUse]) -> String {
    if footprint.is_empty() {
        return String::new();
    }
    let mut shapes = String::new();
    for set in 0..8 {
        shapes +=
            &format!("<text x=\"{}\" y=\"12\">set {set}</text>", LABEL_WIDTH + set * CELL_WIDTH);
    }
    let mut y = LINE_HEIGHT;
    for row in footprint.chunk_by(|one, other| one.row == other.row) {
        shapes += &format!("<text y=\"{}\">row {}</text>", y + 12, row[0].row);
        for used in row {
            let SetUse { row, set, synapses, reads, writes, resets, .. } = used;
            shapes += &format!(
                "<rect x=\"{}\" y=\"{y}\" width=\"{}\" height=\"{}\" fill=\"{}\"><title>row {row}, set {set}: \
                 {synapses} synapses, {reads} reads, {writes} writes, {resets} resets</title></rect>",
                LABEL_WIDTH + usize::from(*set) * CELL_WIDTH,
                CELL_WIDTH - 2,
                LINE_HEIGHT - 2,
                STATES[state(used)].1
            );
        }
        y += LINE_HEIGHT;
    }
    let legend: String = STATES
        .map(|(name, colour)| format!("<span><i style=\"background:{colour}\"></i>{name}</span>"))
        .concat();
    format!(
        "<figure class=\"wide\"><figcaption>Column sets of the first chip{legend}</figcaption>\
         <svg viewBox=\"0 0 960 {y}\" font-size=\"12\" role=\"img\">{shapes}</svg></figure>\n"
    )
}
