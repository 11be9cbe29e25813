//! A row for each record, with lists for what repeats.

use std::borrow::Cow;

use arborxml_dom::{Node, Result};

use super::encode::Encoder;
use super::fill::{Cell, Filler};
use super::parquet::{ChunkBuilder, Levels};
use super::plan::Plan;
use crate::conversion::{Conversion, Notes, Part};
use crate::misfit::Misfit;
use crate::outline::{PathId, TOP};

pub(super) fn record_rows(
    conversion: &Conversion,
    plan: &Plan,
    parts: &[Part<'_>],
    file: &str,
    notes: &mut Notes,
    encoder: &mut Encoder<'_>,
) -> Result<()> {
    let mut records = parts.iter().flat_map(|part| part.records.iter().copied());
    if !conversion.chosen.is_empty() {
        return records.try_for_each(|record| match encoder.lists() {
            Some(chunk) => chosen_row(conversion, plan, record, file, notes, chunk),
            None => Ok(()),
        });
    }
    let fitted = conversion.fitted()?;
    let mut filler = Filler::new(plan, &fitted.outline, conversion.judge, &mut notes.losses);
    for record in records {
        let Some(chunk) = fitted.knows(record).then(|| encoder.lists()).flatten() else {
            filler.misfit(Misfit::Unknown, record)?;
            continue;
        };
        filler.lookup.prepare(record);
        if fitted.outline.tops_differ {
            filler.cells[0] = Cell::Text(record.qualified_name().into());
        }
        let item = Item { element: record, path: TOP, group: 0, levels: Levels::ROW };
        add_item(plan, item, &mut filler, chunk)?;
        chunk.end_row();
    }
    Ok(())
}

/// A record, or one of the elements in it that repeat.
struct Item<'d> {
    element: Node<'d>,
    path: PathId,
    group: usize,
    levels: Levels,
}

/// Recurses once for each list in a list, which the plan has limited.
fn add_item<'d>(
    plan: &Plan,
    item: Item<'d>,
    filler: &mut Filler<'_, 'd>,
    chunk: &mut ChunkBuilder,
) -> Result<()> {
    let (group, first) = (&plan.groups[item.group], filler.members.len());
    filler.fill(item.element, item.path, None)?;
    for &column in &group.own_columns {
        chunk.value(column, item.levels, &std::mem::take(&mut filler.cells[column]));
    }
    // The inner groups are numbered in rising order, and the sort is stable.
    filler.members[first..].sort_by_key(|member| member.group);
    let (mut next, end) = (first, filler.members.len());
    for &inner in &group.inner {
        let start = next;
        while next < end && filler.members[next].group == inner {
            let (member, levels) = (filler.members[next], item.levels.item(next - start));
            add_item(
                plan,
                Item { element: member.element, path: member.path, group: inner, levels },
                filler,
                chunk,
            )?;
            next += 1;
        }
        if next == start {
            for &column in &plan.groups[inner].all_columns {
                chunk.value(column, item.levels, &Cell::Null);
            }
        }
    }
    filler.members.truncate(first);
    Ok(())
}

fn chosen_row(
    conversion: &Conversion,
    plan: &Plan,
    record: Node<'_>,
    file: &str,
    notes: &mut Notes,
    chunk: &mut ChunkBuilder,
) -> Result<()> {
    let mut misfits = Vec::new();
    let values = notes.chosen_values(&conversion.chosen, record, file)?;
    for (index, (column, places)) in plan.columns.iter().zip(values).enumerate() {
        if places.iter().len() == 0 {
            chunk.value(index, Levels::ROW, &Cell::Null);
        }
        for (place, value) in places.iter().enumerate() {
            if place > 0 && column.depth == 0 {
                misfits.push((Misfit::Repeats, column, String::new()));
                break;
            }
            let cell = value.map_or(Ok(Cell::Null), |text| column.cell(Cow::Borrowed(text)));
            let cell = cell.unwrap_or_else(|misfit| {
                misfits.push((misfit, column, value.unwrap_or_default().to_owned()));
                Cell::Null
            });
            chunk.value(
                index,
                if column.depth == 0 { Levels::ROW } else { Levels::ROW.item(place) },
                &cell,
            );
        }
    }
    chunk.end_row();
    for (misfit, column, value) in misfits {
        conversion.judge.rule_on(misfit, &column.name, &value, record, &mut notes.losses)?;
    }
    Ok(())
}
