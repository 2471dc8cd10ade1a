//! Whole playback and recording memories as the makers' driver writes and reads them.

use super::words::{WRAP_CYCLES, WRAP_TICKS};

const CONFIGURATION_BIT: u32 = 1 << 16;
/// In the last word of a configuration packet: it is for the FPGA itself, and it ends the program.
const FPGA_BIT: u32 = 1 << 31;
const END_BIT: u32 = 1 << 30;
/// A wait that starts after this cycle of a wrap misses that wrap's end.
const LAST_CYCLE_TO_WAIT: u64 = 0x3ffb;
const END_OF_RECORDING: [u32; 2] = [0x4000_0000, 0x4000_e11d];

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum PlaybackFault {
    #[error("word {0} begins a group that is longer than the rest of the file")]
    CutShort(usize),
    #[error("word {0} begins a group after the program's end; put each program in its own file")]
    AfterEnd(usize),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Memory {
    /// The 14-bit or 12-bit label and the tick of each event.
    pub events: Vec<(u16, u64)>,
    /// The kinds of word that were left out, each with its count.
    pub left_out: Vec<(&'static str, usize)>,
}

impl Memory {
    fn leave_out(&mut self, kind: &'static str, count: usize) {
        match self.left_out.iter_mut().find(|(known, _)| *known == kind) {
            Some((_, sum)) => *sum += count,
            None => self.left_out.push((kind, count)),
        }
    }
}

pub fn read_playback(words: &[u32]) -> Result<Memory, PlaybackFault> {
    let mut memory = Memory::default();
    // The FPGA's time: the cycle of its latest event, or the start of the wrap that it waited for.
    let mut now = 0;
    let mut has_ended = false;
    let mut place = 0;
    while let Some(&header) = words.get(place) {
        let start = place;
        place += 1;
        let count = (header >> 18) as usize;
        if header & 1 == 1 {
            let missed = u64::from(now % WRAP_CYCLES > LAST_CYCLE_TO_WAIT);
            now = (now / WRAP_CYCLES + missed + u64::from(header >> 2 & 0x3fff)) * WRAP_CYCLES;
            continue;
        } else if count == 0 {
            // It fills a 64-bit word.
            continue;
        } else if has_ended {
            return Err(PlaybackFault::AfterEnd(start));
        }
        // The header has only the lower bits of its cycle, and the FPGA waits until they come up.
        let cycle = u64::from(header >> 1) % WRAP_CYCLES;
        let release = now + (cycle + WRAP_CYCLES - now % WRAP_CYCLES) % WRAP_CYCLES;
        let is_configuration = header & CONFIGURATION_BIT != 0;
        let length = if is_configuration { 1 + 2 * count } else { count };
        let group = words.get(place..place + length).ok_or(PlaybackFault::CutShort(start))?;
        place += length;
        if !is_configuration {
            for (cycle, &word) in (release..).zip(group) {
                memory.events.push(((word >> 18) as u16, tick_near(2 * cycle, word >> 1)));
                now = cycle;
            }
        } else if group[length - 1] & FPGA_BIT != 0 {
            has_ended = group[length - 1] & END_BIT != 0;
            now = release;
        } else {
            memory.leave_out("configuration packets for chips", count);
        }
    }
    Ok(memory)
}

/// The tick nearest to `now` that has the 15 bits of `timestamp`, and is not before zero.
fn tick_near(now: u64, timestamp: u32) -> u64 {
    let earliest = now.saturating_sub(WRAP_TICKS / 2);
    earliest + (u64::from(timestamp) + WRAP_TICKS - earliest % WRAP_TICKS) % WRAP_TICKS
}

pub fn read_recording(words: &[u32]) -> Memory {
    let mut memory = Memory::default();
    let end = words.chunks(2).position(|pair| pair == END_OF_RECORDING).map(|pair| 2 * pair);
    let mut wraps = 0_u64;
    for (place, &word) in words[..end.unwrap_or(words.len())].iter().enumerate() {
        let was_stamped_before_wrap = word >> 14 & 1 == 1 && word >> 29 & 1 == 0;
        match (word >> 30, wraps.checked_sub(was_stamped_before_wrap.into())) {
            (0, Some(wraps)) => {
                let tick = wraps * WRAP_TICKS + u64::from(word) % WRAP_TICKS;
                memory.events.push(((word >> 15 & 0xfff) as u16, tick));
            }
            (0, None) => memory.leave_out("events before time zero", 1),
            // It fills a 64-bit word.
            (1, _) => {}
            _ if place % 2 == 1 => wraps += 1,
            _ => memory.leave_out("stray wrap markers in the lower half of a 64-bit word", 1),
        }
    }
    let after_end = words[end.map_or(words.len(), |end| end + 2)..].iter();
    match after_end.filter(|&&word| word != 0).count() {
        0 => {}
        count => memory.leave_out("words after the end of the recording", count),
    }
    memory
}

#[cfg(test)]
mod tests {
    use super::*;

    fn group(cycle: u64) -> [u32; 2] {
        [1 << 18 | (cycle as u32 & 0x3fff) << 1, 5 << 18 | ((2 * cycle + 50) as u32 & 0x7fff) << 1]
    }

    fn cycles(words: &[u32]) -> Vec<u64> {
        read_playback(words).unwrap().events.iter().map(|(_, tick)| (tick - 50) / 2).collect()
    }

    #[test]
    fn a_short_gap_wraps_without_a_wait_word() {
        let wanted: Vec<u64> = (1..10).map(|step| step * 0x1f00).collect();
        assert_eq!(cycles(&wanted.iter().flat_map(|&at| group(at)).collect::<Vec<_>>()), wanted);
    }

    #[test]
    fn a_wait_counts_from_the_latest_group_and_may_miss_a_wrap() {
        let wait = |wraps: u32| [wraps << 2 | 1, 0];
        let words = [group(0x3000), group(0x4100), wait(2), group(0xfffd), wait(1), group(0x14005)];
        assert_eq!(cycles(words.as_flattened()), [0x3000, 0x4100, 0xfffd, 0x14005]);
    }

    #[test]
    fn configuration_groups_frame_a_program() {
        let configuration = |last: u32| [1 << 18 | CONFIGURATION_BIT, 0, 0, last];
        let parts: [&[u32]; 4] = [
            &configuration(FPGA_BIT),
            &configuration(7),
            &group(100),
            &configuration(FPGA_BIT | END_BIT),
        ];
        let memory = read_playback(&parts.concat()).unwrap();
        assert_eq!(memory.events, [(5, 250)]);
        assert_eq!(memory.left_out, [("configuration packets for chips", 1)]);
        assert_eq!(read_playback(&parts.concat().repeat(2)), Err(PlaybackFault::AfterEnd(14)));
    }

    #[test]
    fn a_recording_leaves_out_early_events_and_stray_markers() {
        let memory = read_recording(&[0x2_fff8, 0x2_8064, 1 << 31, 1 << 31, 0x2_80c8, 0x2_fff8]);
        assert_eq!(memory.events, [(5, 100), (5, WRAP_TICKS + 200), (5, 0x7ff8)]);
        assert_eq!(memory.left_out.iter().map(|(_, count)| *count).collect::<Vec<_>>(), [1, 1]);
    }
}
