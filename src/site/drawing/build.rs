//! From a drawing to a building in metres, with the checks that need its units.

use super::box_tree::Budget;
use super::feature::{Drawing, Feature, Part};
use super::problem::SiteProblem::{self, *};
use super::{rooms, walls};
use crate::diagnostic::{Diagnostic, Outcome, Problem, Spot};
use crate::model::{Point, Rect};
use crate::site::building::{Building, Room, Stair, Wall};
use crate::site::frame::Frame;

/// No room or wall is this many degrees across (5 km), and no building is as few metres.
const DEGREES_OR_METRES: f64 = 0.05;
const HUGE_ROOM_M: f64 = 200.0;
/// Half the side of a stair that is drawn as a point or a line.
const STAIR_REACH_M: f64 = 1.0;
/// A few seconds' work, which only shapes that lie on each other in thousands need.
const MAX_COMPARISONS: usize = 100_000_000;

impl Feature {
    /// Its lines on a plane, and the rectangle round them.
    fn projected(&self, frame: &Frame) -> (Vec<Vec<Point>>, Rect) {
        let project = |line: &Vec<[f64; 2]>| line.iter().map(|&place| frame.project(place)).collect();
        let lines: Vec<Vec<Point>> = self.lines.iter().map(project).collect();
        let bounds = Rect::around(lines.iter().flatten().copied()).unwrap_or(Rect::at(Point::default()));
        (lines, bounds)
    }
}

impl Drawing {
    /// Refuses coordinates that cannot be in these units.
    pub fn check_units(&self, in_degrees: bool) -> Outcome<()> {
        let boxes = || self.features.iter().map(|feature| (feature, feature.projected(&Frame::Metres).1));
        let globe = Rect::new(Point::new(-180.0, -90.0), Point::new(360.0, 90.0));
        // A feature that crosses the date line seems to go round the Earth.
        let is_large = |bounds: Rect| (DEGREES_OR_METRES..359.0).contains(&bounds.size().longer_side());
        if in_degrees {
            let wrong = boxes().find(|&(_, bounds)| globe.union(bounds) != globe || is_large(bounds));
            return wrong
                .map_or(Ok(()), |(feature, _)| Err(SiteLooksLikeMetres.at(feature.spot.clone()).into()));
        }
        let all = boxes().map(|(_, bounds)| bounds).reduce(Rect::union);
        if all.is_some_and(|all| !all.is_point() && all.size().longer_side() < DEGREES_OR_METRES) {
            Err(SiteLooksLikeDegrees.at(self.features[0].spot.clone()))?;
        }
        Ok(())
    }

    /// The rectangle round the rooms and walls, if there are any.
    pub fn extent(&self, frame: &Frame) -> Option<Rect> {
        let drawn = self.features.iter().filter(|feature| feature.part != Part::Stair);
        drawn.map(|feature| feature.projected(frame).1).reduce(Rect::union)
    }

    /// Gives a building that has its storeys the rooms, walls and stairs. Returns the warnings.
    pub fn build(
        &self,
        building: &mut Building,
        storey_of: &[usize],
        frame: &Frame,
    ) -> Outcome<Vec<Diagnostic>> {
        let count = building.storey_count();
        let mut by_storey = vec![Vec::new(); count];
        for feature in &self.features {
            match feature.floor {
                Some(floor) => by_storey[storey_of[floor]].push(feature),
                None if count > 1 && feature.part != Part::Stair => {
                    Err(NoFloor(count).at(feature.spot.clone()))?
                }
                None => by_storey.iter_mut().for_each(|features| features.push(feature)),
            }
        }
        let mut builder = Builder {
            building,
            budget: Budget(MAX_COMPARISONS),
            spots: vec![],
            overlaps: vec![],
            crossed: vec![],
        };
        for (storey, features) in by_storey.iter().enumerate() {
            builder
                .add_storey(storey, features, frame)
                .ok_or_else(|| TangledSite.at(Spot::file(&self.file)))?;
        }
        Ok(builder.warnings())
    }
}

struct Builder<'a> {
    building: &'a mut Building,
    budget: Budget,
    /// Of each of the building's rooms.
    spots: Vec<&'a Spot>,
    overlaps: Vec<([usize; 2], f64)>,
    crossed: Vec<usize>,
}

impl<'a> Builder<'a> {
    /// Nothing, if the budget runs out.
    fn add_storey(&mut self, storey: usize, features: &[&'a Feature], frame: &Frame) -> Option<()> {
        let (mut rooms, mut walls) = (Vec::new(), Vec::new());
        for feature in features {
            let (lines, bounds) = feature.projected(frame);
            match feature.part {
                Part::Room => {
                    rooms.push((
                        Room { name: feature.name.clone(), storey, rings: lines, bounds },
                        &feature.spot,
                    ));
                }
                Part::Wall { loss_db } => {
                    walls.extend(rooms::edges(&lines).map(|ends| Wall {
                        storey,
                        ends,
                        loss_db,
                        is_solid: true,
                    }));
                }
                Part::Stair => {
                    let margin = if lines[0].len() < 4 { STAIR_REACH_M } else { 0.0 };
                    self.building.stairs.push(Stair { storey, bounds: bounds.padded(margin) });
                }
            }
        }
        // The first room that holds a point is its room, which for one inside another must be the inner one.
        let area = |room: &Room| room.bounds.size().x * room.bounds.size().y;
        rooms.sort_by(|a, b| area(&a.0).total_cmp(&area(&b.0)));
        let (rooms, spots): (Vec<Room>, Vec<&Spot>) = rooms.into_iter().unzip();
        if walls.is_empty() {
            let edges = rooms.iter().flat_map(|room| rooms::edges(&room.rings));
            walls.extend(edges.map(|ends| Wall { storey, ends, loss_db: None, is_solid: false }));
        }
        self.building.walls.extend(walls::merged(walls, &mut self.budget)?);

        let first = self.spots.len();
        for (index, room) in rooms.iter().enumerate() {
            self.crossed.extend(rooms::crosses_itself(room, &mut self.budget)?.then_some(first + index));
        }
        let overlaps = rooms::overlaps(&rooms, &mut self.budget)?.into_iter();
        self.overlaps.extend(overlaps.map(|(pair, area)| (pair.map(|index| first + index), area)));
        self.spots.extend(spots);
        self.building.rooms.extend(rooms);
        Some(())
    }

    fn warnings(&self) -> Vec<Diagnostic> {
        let rooms = &self.building.rooms;
        let mut found: Vec<(usize, SiteProblem)> = Vec::new();
        if let [first, others @ ..] = &self.crossed[..] {
            found.push((*first, RoomCrossesItself { more: others.len() }));
        }
        if let [([first, second], square_metres), ref others @ ..] = self.overlaps[..] {
            found.push((
                first,
                RoomsOverlap { other: rooms[second].name.clone(), square_metres, more: others.len() },
            ));
        }
        let width = |room: usize| rooms[room].bounds.size().longer_side();
        let huge: Vec<usize> = (0..rooms.len()).filter(|&room| width(room) > HUGE_ROOM_M).collect();
        if 2 * huge.len() > rooms.len() {
            found.push((huge[0], HugeRooms(width(huge[0]))));
        }
        found.into_iter().map(|(room, problem)| problem.at(self.spots[room].clone())).collect()
    }
}
