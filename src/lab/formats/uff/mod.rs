//! The Universal File Format's dataset 58, as text or binary: one function of time or of frequency in each.

mod records;
mod units;

use std::io::{self, BufRead, Read, Seek, SeekFrom};

use self::records::{field, line, nth, numbers};
use self::units::{Quantity, System};
use super::binary::{Bytes, Number, damaged};
use super::names;
use super::trace::{self, Axis, Purpose, Spot, Trace, Traces};

const HEADER_LINES: usize = 11;
/// The type of function of a time response, and the type of data of time.
const TIME_RESPONSE: f64 = 1.0;
const TIME: f64 = 17.0;
/// The types of function that may be a frequency response: a general one, and one that says so.
const RESPONSES: [f64; 2] = [0.0, 4.0];

pub fn is_one(start: &[u8]) -> bool {
    let text = String::from_utf8_lossy(start);
    let mut lines = text
        .trim_start_matches('\u{feff}')
        .split(['\n', '\r'])
        .filter(|line| !line.trim().is_empty());
    let is_dataset = |line: &str| {
        line.starts_with("  ")
            && line.split_whitespace().next().is_some_and(|word| {
                ["58", "58b", "151", "164", "156", "15", "18", "82", "55", "1858", "2411", "2420"]
                    .contains(&word)
            })
    };
    lines.next().is_some_and(|line| line.trim() == "-1") && lines.next().is_some_and(is_dataset)
}

/// One dataset 58.
struct Function {
    header: Vec<String>,
    /// Empty if they are evenly spaced.
    abscissas: Vec<f64>,
    /// The second is empty if it is real.
    parts: [Vec<f64>; 2],
}

pub fn read(mut file: impl BufRead + Seek, traces: &mut Traces) -> io::Result<()> {
    let (mut is_at_start, mut others) = (false, 0);
    // Each function with the units that hold for it. The first that a file states also hold before.
    let (mut functions, mut system, mut first_system) = (Vec::new(), None, None);
    while let Some(text) = line(&mut file)? {
        match text.split_whitespace().next().filter(|_| is_at_start) {
            Some("58" | "58b") => match Function::read(&mut file, &text, traces)? {
                Some(function) => functions.push((function, system)),
                None => others += 1,
            },
            Some("164" | "156") => {
                let factors = line(&mut file).and_then(|_| line(&mut file))?.unwrap_or_default();
                system = Some(
                    System::of(&factors)
                        .ok_or_else(|| damaged("its dataset of units has no factors"))?,
                );
                first_system = first_system.or(system);
            }
            _ => {}
        }
        is_at_start = text.trim_start_matches('\u{feff}').trim() == "-1";
    }
    if traces.purpose == Purpose::Responses && functions.is_empty() {
        return Err(io::Error::other(
            "it holds no frequency response, only signals over time, coherences or the like",
        ));
    }
    for (number, (function, system)) in (1..).zip(functions) {
        let system = system.or(first_system).unwrap_or(System::SI);
        match traces.purpose {
            Purpose::Signals => function.add_as_signal(system, traces)?,
            Purpose::Responses => function.add_as_response(number, system, traces)?,
        }
    }
    if others > 0 && traces.purpose == Purpose::Signals {
        traces.leave_out(
            &format!("{others} of its functions"),
            "they are spectra or the like, not signals over time",
            "export the time responses",
        );
    }
    Ok(())
}

/// Whether a dataset ends `length` bytes from here.
fn ends_after(file: &mut (impl Read + Seek), length: u64) -> io::Result<bool> {
    let (start, mut after) = (file.stream_position()?, Vec::new());
    file.seek(SeekFrom::Start(start.saturating_add(length).min(1 << 62)))?;
    file.by_ref().take(10).read_to_end(&mut after)?;
    file.seek(SeekFrom::Start(start))?;
    Ok(after.trim_ascii_start().starts_with(b"-1"))
}

impl Function {
    /// Reads the dataset that starts with `first`. It is none if it does not serve the purpose.
    fn read(
        file: &mut (impl BufRead + Seek),
        first: &str,
        traces: &mut Traces,
    ) -> io::Result<Option<Self>> {
        let header = (0..HEADER_LINES)
            .map(|_| line(file)?.ok_or(io::ErrorKind::UnexpectedEof.into()))
            .collect::<io::Result<Vec<String>>>()?;
        let (kind, count, is_even) =
            (nth(&header[6], 0)?, nth(&header[6], 1)? as u64, nth(&header[6], 2)? != 0.0);
        let is_wanted = match traces.purpose {
            Purpose::Signals => {
                [2.0, 4.0].contains(&kind)
                    && (nth(&header[5], 0)? == TIME_RESPONSE || nth(&header[7], 0)? == TIME)
            }
            Purpose::Responses => {
                [5.0, 6.0].contains(&kind) && RESPONSES.contains(&nth(&header[5], 0)?)
            }
        };
        let y = if kind == 4.0 || kind == 6.0 { Number::Double } else { Number::Single };
        let (xs, ys) = (usize::from(!is_even), if kind > 4.0 { 2 } else { 1 });
        let rows = if is_wanted { count } else { 0 };
        let (total, mut values) =
            (traces.make_room(rows.saturating_mul((xs + ys) as u64))?, Vec::new());
        if first.contains("58b") {
            let (is_big_endian, length) = (nth(first, 1)? == 2.0, nth(first, 4)? as u64);
            // Writers differ on whether an uneven abscissa is as wide as its values, and some
            // count too few bytes. The dataset's end tells.
            let size_with =
                |x: Number| count.saturating_mul((xs * x.size() + ys * y.size()) as u64);
            let is_narrow = ends_after(file, size_with(Number::Single))?
                || (!ends_after(file, size_with(y))? && length < size_with(y));
            let x = if is_narrow { Number::Single } else { y };
            let parts = &[x, y, y][1 - xs..=ys];
            let (mut bytes, width) = (
                Bytes { source: &mut *file, is_big_endian },
                parts.iter().map(|part| part.size()).sum(),
            );
            bytes.rows(rows, width, |mut row| {
                for part in parts {
                    trace::push(&mut values, part.decode(row, is_big_endian));
                    row = &row[part.size()..];
                }
            })?;
            bytes.skip(size_with(x).saturating_sub(rows * width as u64))?;
        }
        // The last line may be padded, so the header's count holds.
        while values.len() < total {
            let text = line(file)?
                .filter(|text| text.trim() != "-1")
                .ok_or_else(|| damaged("a dataset has fewer values than its header says"))?;
            for number in numbers(&text).take(total - values.len()) {
                trace::push(&mut values, number.ok_or_else(|| damaged("a value is no number"))?);
            }
        }
        if xs + ys == 1 {
            return Ok(is_wanted.then_some(Self {
                header,
                abscissas: Vec::new(),
                parts: [values, Vec::new()],
            }));
        }
        let column = |at: usize, is_there: bool| {
            values.iter().skip(at).step_by(xs + ys).filter(|_| is_there).copied().collect()
        };
        Ok(is_wanted.then(|| Self {
            header,
            abscissas: column(0, !is_even),
            parts: [column(xs, true), column(xs + 1, ys == 2)],
        }))
    }

    /// Where it was measured (0), or where the force acted (1), by record 6.
    fn spot(&self, which: usize) -> Spot {
        let part =
            |from: usize, length: usize| field(&self.header[5], 31 + 25 * which + from, length);
        let node = part(10, 10).filter(|node| node != "0");
        let point: Vec<String> = part(0, 10).into_iter().chain(node).collect();
        let direction = part(20, 4).and_then(|code| code.parse::<isize>().ok());
        Spot {
            point: (!point.is_empty()).then(|| point.join(":")),
            direction: direction
                .and_then(|code| code.unsigned_abs().checked_sub(1))
                .filter(|axis| *axis < 6),
        }
    }

    fn is_rotation(&self, which: usize) -> bool {
        self.spot(which).direction.is_some_and(|direction| direction >= 3)
    }

    /// The abscissa as a first value and a step, or else as a trace of its own.
    fn abscissa(
        &mut self,
        name: &str,
        system: System,
    ) -> io::Result<(Option<Axis>, Option<Trace>)> {
        let unit =
            Quantity(&self.header[7]).unit(system, false).map(|(unit, _)| unit).unwrap_or_default();
        if self.abscissas.is_empty() {
            return Ok((
                Axis::new(nth(&self.header[6], 3)?, nth(&self.header[6], 4)?, &unit),
                None,
            ));
        }
        Ok((
            None,
            Some(Trace {
                name: name.into(),
                unit,
                values: std::mem::take(&mut self.abscissas),
                ..Trace::default()
            }),
        ))
    }

    fn add_as_signal(mut self, system: System, traces: &mut Traces) -> io::Result<()> {
        let (axis, time) = self.abscissa("time", system)?;
        let ordinate = Quantity(&self.header[8]);
        let label = ordinate.label();
        let place = || {
            let point = field(&self.header[5], 31, 10)?;
            Some(format!("{} {point}", label.as_deref().unwrap_or_default()).trim().to_owned())
        };
        let title =
            field(&self.header[0], 0, 80).filter(|title| !title.to_lowercase().starts_with("time"));
        let mut name = title.or_else(place).or(label.clone()).unwrap_or_default();
        // The same name at another point or in another direction is another channel of the same test.
        let spot = self.spot(0);
        if traces.list.iter().any(|trace| trace.name == name && trace.spots[0] != spot) {
            let direction = spot.direction.map(|axis| ["x", "y", "z", "rx", "ry", "rz"][axis]);
            let parts = [Some(name.as_str()), spot.point.as_deref(), direction];
            name = parts.into_iter().flatten().collect::<Vec<_>>().join(" ");
        }
        let is_torque =
            self.is_rotation(0) || (self.spot(0).direction.is_none() && names::is_torque(&name));
        let (unit, factor) = ordinate.unit(system, is_torque).unwrap_or((String::new(), 1.0));
        // A name that comes again starts another test.
        let earlier =
            traces.list.iter().filter(|trace| !name.is_empty() && trace.name == name).count();
        let group = format!("test {}", earlier + 1);
        let [mut values, _] = self.parts;
        values.iter_mut().for_each(|value| *value *= factor);
        traces.list.extend(time.map(|time| Trace {
            is_time: time.values.is_sorted(),
            group: group.clone(),
            ..time
        }));
        let spots = [spot, Spot::default()];
        traces.list.push(Trace { name, unit, values, axis, group, spots, is_time: false });
        Ok(())
    }

    fn add_as_response(
        mut self,
        number: usize,
        system: System,
        traces: &mut Traces,
    ) -> io::Result<()> {
        let (axis, frequency) = self.abscissa("frequency", system)?;
        let records = [8, 9].map(|record| Quantity(&self.header[record]));
        let (unit, factor) =
            units::of_response(records, system, [0, 1].map(|which| self.is_rotation(which)));
        let (group, spots) = (format!("response {number}"), [0, 1].map(|which| self.spot(which)));
        traces.list.extend(frequency.map(|frequency| Trace { group: group.clone(), ..frequency }));
        for (name, mut values) in ["real", "imaginary"].into_iter().zip(self.parts) {
            values.iter_mut().for_each(|value| *value *= factor);
            let (unit, axis, group, spots) =
                (unit.clone(), axis.clone(), group.clone(), spots.clone());
            traces.list.push(Trace {
                name: name.into(),
                unit,
                values,
                axis,
                is_time: false,
                group,
                spots,
            });
        }
        Ok(())
    }
}
