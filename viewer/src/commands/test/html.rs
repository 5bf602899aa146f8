//! The result as one page that needs no other file.

use base64::prelude::{BASE64_STANDARD, Engine};

use super::case::{self, Case, Verdict};
use super::images::{CloseUp, ImageSet, ReportImages};
use super::markup::escaped;

const PAGE: &str = include_str!("report.html");

/// The cases come failures first.
pub fn page(cases: &[Case]) -> String {
    let (same, others): (Vec<_>, Vec<_>) =
        cases.iter().partition(|case| case.verdict == Verdict::Same);
    let mut body: String = others.into_iter().map(section).collect();
    if !same.is_empty() {
        let rows: String =
            same.iter().map(|case| format!("<li>{}</li>\n", escaped(&case.title()))).collect();
        body += &format!(
            "<details open><summary>{} passed</summary><ul>\n{rows}</ul></details>\n",
            same.len()
        );
    }
    // The body goes in last, so that nothing in it is taken for a placeholder.
    PAGE.replace("{summary}", &case::summary(cases)).replace("{cases}", &body)
}

fn section(case: &Case) -> String {
    let sentences: String =
        case.sentences.iter().map(|text| format!("<li>{}</li>\n", escaped(text))).collect();
    format!(
        "<section class=\"{}\">\n<h2><span>{}{}</span> {}</h2>\n<ul>\n{sentences}</ul>\n{}</section>\n",
        case.result().to_lowercase(),
        case.verdict.word(),
        if case.is_accepted { ", accepted" } else { "" },
        escaped(&case.title()),
        case.images.as_ref().map(comparison).unwrap_or_default(),
    )
}

fn comparison(ReportImages { whole, close_ups }: &ReportImages) -> String {
    if whole.difference.is_none() {
        return side_by_side(whole);
    }
    let close_up = |(close_up, number): (&CloseUp, usize)| {
        format!(
            "<h3>{number}. {}</h3>\n{}",
            escaped(&close_up.caption),
            side_by_side(&close_up.images)
        )
    };
    let ring = |(CloseUp { region, .. }, number): (&CloseUp, usize)| {
        let (corner, size) = (region.min * 100.0, region.size() * 100.0);
        let place = format!(
            "left:{:.2}%;top:{:.2}%;width:{:.2}%;height:{:.2}%",
            corner.x, corner.y, size.x, size.y
        );
        format!("<b style=\"{place}\"><i>{number}</i></b>")
    };
    format!(
        r#"<div class="close">{}</div>
<div class="whole">
<p><button value="100">Before</button>
<input type="range" value="50" step="any" aria-label="Where before meets after">
<button value="0">After</button>
<label><input type="checkbox"> Difference</label></p>
<div class="stack">{}{}</div>
</div>
"#,
        close_ups.iter().zip(1..).map(close_up).collect::<String>(),
        tags(whole).map(|(_, image)| image).collect::<String>(),
        close_ups.iter().zip(1..).map(ring).collect::<String>(),
    )
}

fn side_by_side(images: &ImageSet) -> String {
    let figures = tags(images)
        .map(|(name, image)| format!("<figure>{image}<figcaption>{name}</figcaption></figure>"));
    format!("<div class=\"row\">{}</div>\n", figures.collect::<String>())
}

fn tags(images: &ImageSet) -> impl Iterator<Item = (&'static str, String)> {
    let all =
        [("before", &images.before), ("after", &images.after), ("difference", &images.difference)];
    all.into_iter().filter_map(|(name, png)| {
        Some((
            name,
            format!(
                r#"<img alt="{name}" src="data:image/png;base64,{}">"#,
                BASE64_STANDARD.encode(png.as_ref()?)
            ),
        ))
    })
}
