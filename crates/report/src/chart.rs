//! One picture, as inline SVG with a legend and a caption.

use crate::axis::{Axis, Scale};
use crate::digest::Point;
use crate::html::escape;
use plotters::prelude::*;
use std::ops::Range;

/// Six of Okabe and Ito's colours, which colour-blind readers can tell apart, a violet and a brown.
const PALETTE: [RGBColor; 8] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(120, 94, 240),
    RGBColor(122, 82, 48),
];
pub const GREY: RGBColor = RGBColor(170, 174, 180);
pub const INK: RGBColor = RGBColor(30, 34, 40);

pub fn colour(index: usize) -> RGBColor {
    PALETTE[index % PALETTE.len()]
}

#[derive(Clone, Copy)]
pub enum Mark {
    Faint,
    Thin,
    Thick,
    Ticks,
    Dots,
    /// A line with dots.
    Joined,
    /// An error bar between each two points.
    Spans,
    /// Each from `left` to `right` of its point.
    Bars {
        left: f64,
        right: f64,
    },
}

pub struct Series {
    pub label: Option<String>,
    pub colour: RGBColor,
    pub mark: Mark,
    pub points: Vec<Point>,
}

pub struct Chart {
    pub caption: String,
    pub x_label: String,
    pub y_label: String,
    pub x: Range<f64>,
    /// Fitted to the points if not given.
    pub y: Option<Range<f64>>,
    pub scales: [Scale; 2],
    pub narrow: bool,
    pub series: Vec<Series>,
}

impl Chart {
    /// Over time, given in ms and shown in the unit that suits it.
    pub fn over_time(
        caption: String,
        y_label: &str,
        span_ms: Range<f64>,
        mut series: Vec<Series>,
    ) -> Self {
        let (unit, ms) = if span_ms.end > 5e3 { ("s", 1e3) } else { ("ms", 1.0) };
        series.iter_mut().flat_map(|series| &mut series.points).for_each(|point| point.0 /= ms);
        let (x_label, x) = (format!("time ({unit})"), span_ms.start / ms..span_ms.end / ms);
        let (y_label, scales) = (y_label.to_owned(), Default::default());
        Self { caption, x_label, y_label, x, y: None, scales, narrow: false, series }
    }

    pub fn render(&self) -> String {
        if self.series.iter().all(|series| series.points.is_empty()) {
            return format!("<p>{}: nothing was recorded.</p>\n", escape(&self.caption));
        }
        let svg = self.svg().unwrap_or_else(|cause| {
            format!("<p>This picture could not be drawn: {}</p>", escape(&cause.to_string()))
        });
        let key = |series: &Series| {
            let (label, RGBColor(red, green, blue)) =
                (escape(series.label.as_ref()?), series.colour);
            Some(format!(
                "<span><i style=\"background:rgb({red},{green},{blue})\"></i>{label}</span>"
            ))
        };
        let legend: String = self.series.iter().filter_map(key).collect();
        let class = if self.narrow { "narrow" } else { "wide" };
        format!(
            "<figure class=\"{class}\"><figcaption>{}{legend}</figcaption>{svg}</figure>\n",
            escape(&self.caption)
        )
    }

    fn y_range(&self) -> Range<f64> {
        self.y.clone().unwrap_or_else(|| {
            let values =
                || self.series.iter().flat_map(|series| &series.points).map(|point| point.1);
            let (low, high) = (
                values().reduce(f64::min).unwrap_or(0.0),
                values().reduce(f64::max).unwrap_or(1.0),
            );
            let margin =
                if high - low > 1e-6 * high.abs().max(1e-3) { 0.05 * (high - low) } else { 1.0 };
            low - margin..high + margin
        })
    }

    pub fn size(&self) -> (u32, u32) {
        let y = self.y_range();
        let has_lines = matches!(self.scales[1], Scale::Names(_));
        let height = match self.series.iter().any(|series| matches!(series.mark, Mark::Ticks)) {
            _ if has_lines => (60.0 + 22.0 * (y.end - y.start)) as u32,
            true => (100.0 + 12.0 * (y.end - y.start)).min(340.0) as u32,
            false => 270,
        };
        (if self.narrow { 470 } else { 960 }, height)
    }

    /// Without caption and legend.
    pub fn svg(&self) -> Result<String, Box<dyn std::error::Error>> {
        let mut svg = String::new();
        self.draw(&mut svg).map(|()| svg)
    }

    fn draw(&self, svg: &mut String) -> Result<(), Box<dyn std::error::Error>> {
        let (y, (width, height), [x_scale, y_scale]) = (self.y_range(), self.size(), &self.scales);
        let area = SVGBackend::with_string(svg, (width, height)).into_drawing_area();
        let has_width = self.x.end - self.x.start > 1e-9 * self.x.start.abs();
        let x = if has_width { self.x.clone() } else { self.x.start - 1.0..self.x.start + 1.0 };
        let mut chart = ChartBuilder::on(&area)
            .margin(8)
            .margin_right(24)
            .x_label_area_size(44)
            .y_label_area_size(y_scale.width())
            .build_cartesian_2d(Axis::new(x_scale, &x), Axis::new(y_scale, &y))?;
        // Lines of a raster and heights of bars are whole numbers.
        let counts =
            self.series.iter().any(|series| matches!(series.mark, Mark::Ticks | Mark::Bars { .. }));
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(RGBColor(234, 236, 239))
            .axis_style(GREY)
            .label_style(("sans-serif", 16).into_font().color(&INK))
            .x_labels(x_scale.ticks(if self.narrow { 9 } else { 12 }))
            .y_labels(y_scale.ticks(if height < 150 { 3 } else { 7 }))
            .x_label_formatter(&|place| x_scale.label(*place))
            .y_label_formatter(&|value| {
                if counts && (value - value.round()).abs() > 1e-6 {
                    String::new()
                } else {
                    y_scale.label(*value)
                }
            })
            .x_desc(&self.x_label)
            .y_desc(&self.y_label)
            .draw()?;
        let tick = (0.35 * f64::from(height - 60) / (y.end - y.start)).max(1.0) as i32;
        // Far outside the picture, places would overflow as pixels.
        let near = |place: f64, range: &Range<f64>| {
            let reach = 1e3 * (range.end - range.start);
            place.max(range.start - reach).min(range.end + reach)
        };
        for Series { colour, mark, points, .. } in &self.series {
            let points: Vec<Point> =
                points.iter().map(|point| (near(point.0, &x), near(point.1, &y))).collect();
            let line = |style: ShapeStyle| [PathElement::new(points.clone(), style)];
            let dots = || points.iter().map(|&point| Circle::new(point, 3, colour.filled()));
            match *mark {
                Mark::Dots => chart.draw_series(dots()),
                Mark::Joined => {
                    chart.draw_series(line(colour.into()))?;
                    chart.draw_series(dots())
                }
                Mark::Spans => {
                    chart.draw_series(points.chunks(2).map(|ends| PathElement::new(ends, colour)))
                }
                Mark::Faint | Mark::Thin | Mark::Thick if points.len() == 1 => {
                    chart.draw_series([Circle::new(points[0], 4, colour.filled())])
                }
                Mark::Faint => chart.draw_series(line(colour.mix(0.25).into())),
                Mark::Thin => chart.draw_series(line(colour.into())),
                Mark::Thick => chart.draw_series(line(colour.stroke_width(2))),
                Mark::Ticks => chart.draw_series(points.iter().map(|&point| {
                    EmptyElement::at(point) + PathElement::new([(0, -tick), (0, tick)], colour)
                })),
                Mark::Bars { left, right } => {
                    chart.draw_series(points.iter().filter(|point| point.1 > 0.0).map(|&(x, y)| {
                        Rectangle::new([(x + left, 0.0), (x + right, y)], colour.filled())
                    }))
                }
            }?;
        }
        Ok(area.present()?)
    }
}
