//! The chip as the processor's surroundings.

use super::array_port::{ArrayPort, finish};
use super::log;
use super::mailbox::Mailbox;
use crate::{Hicann, Unit};
use vwafer_base::{Address, Bus, Channel, Clock, Half, SpikePacket, Time};
use vwafer_epp::{ArrayReply, ArrayRequest, Interrupt, IoRegister, Surroundings};

pub struct Wiring<'a> {
    pub chip: &'a mut Hicann,
    pub clock: Clock,
    pub mailbox: &'a mut Mailbox,
    pub port: &'a mut ArrayPort,
}

/// By the addresses of the makers' control bus.
fn unit_at(tag: u8, address: u16) -> Result<(Unit, u16), String> {
    match (tag, address) {
        (1, _) => Ok((Unit::Controller(Half::BOTH[usize::from(address >> 15)]), address & 0x7fff)),
        (0, 0x4000..0x6000) => Ok((Unit::Mergers, address - 0x4000)),
        _ => {
            Err("of the control bus, only the synapse controllers and mergers are emulated".into())
        }
    }
}

impl Wiring<'_> {
    fn catch_up(&mut self, cycle: u64) -> Time {
        self.chip.advance_network(self.clock.edge(cycle).max(self.chip.now()));
        self.mailbox.collect(cycle, self.clock);
        self.chip.now()
    }
}

impl Surroundings for Wiring<'_> {
    #[inline(always)]
    fn next_doorbell(&mut self, cycle: u64) -> Option<u64> {
        self.mailbox.next_ring(cycle)
    }

    fn interrupt_taken(&mut self, cycle: u64, interrupt: Interrupt, return_address: u32) {
        log::interrupt(self.clock.edge(cycle), interrupt, return_address);
    }

    fn load(&mut self, cycle: u64, address: u32, bytes: u8) -> Result<u32, String> {
        self.catch_up(cycle);
        match IoRegister::at(address, bytes)? {
            IoRegister::ControlBus { tag, address } => {
                let (unit, offset) = unit_at(tag, address)?;
                self.chip.read_register(unit, offset)
            }
            IoRegister::RateCounter { circuit } => {
                Ok(self.chip.rate_counters[usize::from(circuit)])
            }
            IoRegister::MailCount => Ok(self.mailbox.waiting() as u32),
            IoRegister::Mail => self.mailbox.take().ok_or("the mailbox is empty".into()),
            IoRegister::Event | IoRegister::Outbox => Err("this register is write-only".into()),
        }
    }

    fn store(&mut self, cycle: u64, address: u32, bytes: u8, value: u32) -> Result<(), String> {
        let now = self.catch_up(cycle);
        match IoRegister::at(address, bytes)? {
            IoRegister::ControlBus { tag, address } => {
                let (unit, offset) = unit_at(tag, address)?;
                self.chip.write_register(unit, offset, value)?;
            }
            IoRegister::RateCounter { circuit } => {
                self.chip.rate_counters[usize::from(circuit)] = value;
            }
            IoRegister::Event => {
                let output =
                    Channel::new(value as usize >> 8).map_err(|cause| cause.to_string())?;
                let address =
                    Address::new(value as usize & 0xff).map_err(|cause| cause.to_string())?;
                let time = now + self.clock.period();
                self.chip.bus.schedule(SpikePacket { time, bus: Bus::Output(output), address });
            }
            IoRegister::Outbox => {
                self.mailbox.outbox.push((now, value));
                log::mail_to_host(now, value);
            }
            IoRegister::MailCount | IoRegister::Mail => {
                return Err("this register is read-only".into());
            }
        }
        Ok(())
    }

    fn start(&mut self, cycle: u64, request: &ArrayRequest) -> Result<(), String> {
        let now = self.catch_up(cycle);
        let array = &mut self.chip.arrays[usize::from(request.address.port)];
        self.port.start(now, request, array).map_err(|cause| cause.to_string())
    }

    fn array_busy_until(&self) -> u64 {
        self.port.running.map_or(0, |(_, done)| self.clock.first_edge_from(done))
    }

    #[inline]
    fn array(&mut self, cycle: u64) -> ArrayReply {
        let time = self.clock.edge(cycle);
        let Some((request, _)) = self.port.running.take_if(|(_, done)| *done <= time) else {
            return ArrayReply { busy: self.port.running.is_some(), delivery: None };
        };
        let now = self.catch_up(cycle);
        let array = &mut self.chip.arrays[usize::from(request.address.port)];
        // Not busy in its last cycle, so that the next operation catches this controller edge.
        ArrayReply { busy: false, delivery: finish(now, request, array) }
    }
}
