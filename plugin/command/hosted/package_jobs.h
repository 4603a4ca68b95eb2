#pragma once

// The protocol between the Python package and `convex-cover --package`, over a Channel. The two
// ship together, so it is no public interface. The program takes one request after another:
//
//   tool, threads
//   texts       [[parameter, text], …], as on the command line; a layer among them is a file
//   frames      {parameter: what describes it}: see frame_source.h
//   tables      the outputs to send back: see frame_sink.h
//   spellings   {parameter: its name in messages}
//
// It tells the calls of Log in snake case, and "pulse" ten times a second. Last it tells "done",
// with the scalars, or "failed", with the message.
//
// A request with "keepsObstacles" promises that all requests to this program have the same
// obstacles, so their mesh is kept. One that writes a file must be the last. Closing the standard
// input cancels any run, and ends the program.
namespace convex_cover {

[[noreturn]] void runPackageJobs();

}  // namespace convex_cover
