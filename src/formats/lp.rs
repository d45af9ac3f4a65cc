//! A program as an LP file, in the CPLEX dialect that HiGHS, SCIP and Gurobi also read.

use std::fmt::Write;

use crate::problem::{Problem, shown};
use crate::program::{Domain, Program, Var};

/// Some readers cut lines at 255 characters.
const ITEMS_A_LINE: usize = 3;
const LONGEST_NAME: usize = 50;

/// Users' text appears only in comments, on one line each. Variables go by the index of their site.
pub fn write(problem: &Problem, program: &Program) -> String {
    let mut text = String::new();
    let plain = |words: &str| -> String {
        words
            .chars()
            .take(LONGEST_NAME)
            .map(|letter| if letter.is_control() || letter.is_whitespace() || letter == '\\' { ' ' } else { letter })
            .collect()
    };
    let sites = problem.sites.iter().enumerate().map(|(index, site)| format!("Site {index}: {}", plain(&site.name)));
    for comment in [format!("Sitelab: {}", plain(&problem.title))].into_iter().chain(program.notes.clone()).chain(sites)
    {
        _ = writeln!(text, "\\ {comment}");
    }
    let name = |variable: Var| &program.columns[variable.0].name;
    let write_terms = |text: &mut String, terms: &[(Var, f64)], sign: f64| {
        // A row cannot be empty.
        for (index, &(variable, factor)) in terms.iter().chain(terms.is_empty().then_some(&(Var(0), 0.0))).enumerate() {
            let gap = if index > 0 && index.is_multiple_of(ITEMS_A_LINE) { "\n  " } else { "" };
            let size = if factor.abs() == 1.0 { String::new() } else { shown(factor.abs()) + " " };
            _ = write!(text, "{gap} {} {size}{}", if sign * factor < 0.0 { '-' } else { '+' }, name(variable));
        }
    };
    text += if program.maximises { "Maximize\n value:" } else { "Minimize\n value:" };
    debug_assert_eq!(program.objective.constant, 0.0);
    write_terms(&mut text, &program.objective.terms, 1.0);
    text += "\nSubject To\n";
    for row in &program.rows {
        let reads_better_reversed = !row.is_equation && row.sum.terms.iter().all(|term| term.1 < 0.0);
        let (sign, sense) =
            if reads_better_reversed { (-1.0, ">=") } else { (1.0, if row.is_equation { "=" } else { "<=" }) };
        _ = write!(text, " {}:", row.name);
        write_terms(&mut text, &row.sum.terms, sign);
        _ = writeln!(text, " {sense} {}", shown(0.0 - sign * row.sum.constant));
    }
    for cone in &program.cones {
        let squares: Vec<String> = cone.parts.iter().map(|&part| format!("{} ^2", name(part))).collect();
        _ = writeln!(text, " {}: [ {} - {} ^2 ] <= 0", cone.name, squares.join(" + "), name(cone.limit));
    }
    let mut section = |heading: &str, line: &dyn Fn(&str, Domain) -> Option<String>| {
        let lines: String = program
            .columns
            .iter()
            .filter_map(|column| line(&column.name, column.domain))
            .map(|line| format!(" {line}\n"))
            .collect();
        if !lines.is_empty() {
            _ = write!(text, "{heading}\n{lines}");
        }
    };
    section("Bounds", &|name, domain| match domain {
        Domain::Free => Some(format!("{name} free")),
        Domain::Whole(most @ 2..) => Some(format!("0 <= {name} <= {most}")),
        _ => None,
    });
    section("Binary", &|name, domain| (domain == Domain::Whole(1)).then(|| name.to_owned()));
    section("General", &|name, domain| matches!(domain, Domain::Whole(2..)).then(|| name.to_owned()));
    text + "End\n"
}
