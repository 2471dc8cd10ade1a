//! A picture of figures, with axes that fit them.

use crate::axis::Scale;
use crate::chart::{Chart, GREY, INK, Mark, Series, colour};
use crate::digest::Point;
use crate::html::escape;
use plotters::style::RGBColor;

/// A value, and the ends of its error bar.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    pub value: f64,
    pub span: [f64; 2],
}

impl Estimate {
    /// Mean and standard deviation.
    pub fn of(values: &[f64]) -> Self {
        let value = vwafer_statistics::mean(values.iter().copied()).unwrap_or(f64::NAN);
        let spread = vwafer_statistics::standard_deviation(values).unwrap_or(0.0);
        Self { value, span: [value - spread, value + spread] }
    }
}

#[derive(Clone)]
struct Curve {
    label: String,
    colour: RGBColor,
    mark: Mark,
    points: Vec<Point>,
}

/// Each labelled curve takes the next colour, and one with an empty label that of the curve before.
/// Points that an axis cannot show are left out.
#[derive(Clone)]
pub struct Plot {
    caption: String,
    labels: [String; 2],
    scales: [Scale; 2],
    narrow: bool,
    curves: Vec<Curve>,
    colours: usize,
}

impl Plot {
    /// Half as wide as the page.
    pub fn new(caption: &str, x_label: &str, y_label: &str) -> Self {
        let (caption, labels) = (caption.to_owned(), [x_label, y_label].map(str::to_owned));
        Self {
            caption,
            labels,
            scales: Default::default(),
            narrow: true,
            curves: Vec::new(),
            colours: 0,
        }
    }

    pub fn caption(&self) -> &str {
        &self.caption
    }

    pub fn wide(self) -> Self {
        Self { narrow: false, ..self }
    }

    fn scaled(mut self, axis: usize, scale: Scale) -> Self {
        self.scales[axis] = scale;
        self
    }

    pub fn log_x(self) -> Self {
        self.scaled(0, Scale::Log)
    }

    pub fn log_y(self) -> Self {
        self.scaled(1, Scale::Log)
    }

    /// Of the places 0, 1, ...
    pub fn x_names(self, names: impl IntoIterator<Item = impl ToString>) -> Self {
        self.scaled(0, Scale::Names(names.into_iter().map(|name| name.to_string()).collect()))
    }

    /// Likewise, from the bottom.
    pub fn y_names(self, names: impl IntoIterator<Item = impl ToString>) -> Self {
        self.scaled(1, Scale::Names(names.into_iter().map(|name| name.to_string()).collect()))
    }

    fn curve(mut self, label: &str, mark: Mark, points: impl IntoIterator<Item = Point>) -> Self {
        self.colours += usize::from(!label.is_empty());
        let (label, colour) = (label.to_owned(), colour(self.colours.saturating_sub(1)));
        self.curves.push(Curve { label, colour, mark, points: points.into_iter().collect() });
        self
    }

    pub fn line(self, label: &str, points: impl IntoIterator<Item = Point>) -> Self {
        self.curve(label, Mark::Thick, points)
    }

    /// One of many.
    pub fn faint(self, label: &str, points: impl IntoIterator<Item = Point>) -> Self {
        self.curve(label, Mark::Faint, points)
    }

    pub fn dots(self, label: &str, points: impl IntoIterator<Item = Point>) -> Self {
        self.curve(label, Mark::Dots, points)
    }

    /// Dots on a line.
    pub fn joined(self, label: &str, points: impl IntoIterator<Item = Point>) -> Self {
        self.curve(label, Mark::Joined, points)
    }

    /// Spikes, as time and neuron.
    pub fn raster(self, label: &str, points: impl IntoIterator<Item = Point>) -> Self {
        self.curve(label, Mark::Ticks, points)
    }

    /// Error bars from one point to another, for the curve before.
    pub fn spans(self, ends: impl IntoIterator<Item = [Point; 2]>) -> Self {
        self.curve("", Mark::Spans, ends.into_iter().flatten())
    }

    /// Dots with error bars, which are joined unless the places have names.
    pub fn estimates(self, label: &str, points: impl IntoIterator<Item = (f64, Estimate)>) -> Self {
        let points: Vec<_> = points.into_iter().collect();
        let mark =
            if matches!(self.scales[0], Scale::Names(_)) { Mark::Dots } else { Mark::Joined };
        self.curve(label, mark, points.iter().map(|(x, y)| (*x, y.value)))
            .spans(points.iter().map(|(x, y)| y.span.map(|end| (*x, end))))
    }

    /// A thin black line: a theory or a limit.
    pub fn guide(mut self, label: &str, points: impl IntoIterator<Item = Point>) -> Self {
        let (label, points) = (label.to_owned(), points.into_iter().collect());
        let colour = if label.is_empty() { GREY } else { INK };
        self.curves.push(Curve { label, colour, mark: Mark::Thin, points });
        self
    }

    pub(crate) fn chart(&self) -> Chart {
        let place = |axis: usize, value: f64| match self.scales[axis] {
            Scale::Log => value.log10(),
            _ => value,
        };
        let series = |Curve { label, colour, mark, points }: &Curve| {
            let points: Vec<Point> =
                points.iter().map(|&(x, y)| (place(0, x), place(1, y))).collect();
            let together = points.chunks(if matches!(mark, Mark::Spans) { 2 } else { 1 });
            let shown = together.filter(|ends| ends.iter().all(|(x, y)| (x + y).is_finite()));
            let label = Some(label.clone()).filter(|label| !label.is_empty());
            Series {
                label,
                colour: *colour,
                mark: *mark,
                points: shown.flatten().copied().collect(),
            }
        };
        let series: Vec<Series> = self.curves.iter().map(series).collect();
        let named = |axis: usize| match &self.scales[axis] {
            Scale::Names(names) => Some(-0.5..names.len() as f64 - 0.5),
            _ => None,
        };
        let places = || series.iter().flat_map(|series| &series.points).map(|point| point.0);
        let [least, most] = [f64::min, f64::max].map(|end| places().reduce(end).unwrap_or(0.0));
        let margin = 0.02 * (most - least);
        let [x_label, y_label] = self.labels.clone();
        Chart {
            caption: self.caption.clone(),
            x_label,
            y_label,
            x: named(0).unwrap_or(least - margin..most + margin),
            y: named(1),
            scales: self.scales.clone(),
            narrow: self.narrow,
            series,
        }
    }

    /// A file of its own, with caption and legend.
    pub fn svg(&self) -> Result<String, Box<dyn std::error::Error>> {
        const LINE: u32 = 18;
        // The mean width of a character.
        const CHARACTER: u32 = 8;
        let chart = self.chart();
        let ((width, height), mut x, mut y) = (chart.size(), u32::MAX / 2, LINE);
        let mut head = format!(
            "<text x=\"8\" y=\"{y}\" font-weight=\"bold\">{}</text>\n",
            escape(&self.caption)
        );
        for Curve { label, colour: RGBColor(red, green, blue), .. } in
            self.curves.iter().filter(|curve| !curve.label.is_empty())
        {
            let room = CHARACTER * (label.chars().count() as u32 + 4);
            if x + room > width {
                (x, y) = (8, y + LINE);
            }
            let key = format!("<tspan fill=\"rgb({red},{green},{blue})\">■</tspan>");
            head += &format!("<text x=\"{x}\" y=\"{y}\">{key} {}</text>\n", escape(label));
            x += room;
        }
        Ok(format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{}\" font-family=\"sans-serif\" font-size=\"13\">\n\
             <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{head}<g transform=\"translate(0 {})\">\n{}</g>\n</svg>\n",
            height + y + 6,
            y + 6,
            chart.svg()?
        ))
    }
}
