#pragma once

// The protocol between the portable provider and `convex-cover --hosted`. The two ship together, so
// it is no public interface. Each message is one line of JSON on a standard stream.
//
// 1. The provider sends GDAL's configuration, as ["KEY=VALUE", …], and then a qgis::Request.
// 2. The command sends each call of qgis::Provider or qgis::Sink, under its name in snake case:
//      {"tell": "warn", "arguments": […]}     if it returns nothing and cannot be refused;
//      {"ask": "run_sql", "arguments": […]}   which gets {"answer": …} or {"refusal": cause}.
//    These differ from the C++ calls:
//      read, next_rows      next_rows gives [[id, wkb, values…], …], and [] at the end.
//      write                takes [[wkb, values…], …]. A sink's calls start with its parameter.
//      note_last_step       is asked, and a provider that answers will not cancel any more.
//      pulse                is told ten times a second, so that the provider can look for a cancel.
// 3. Last it tells "done", with a qgis::Reply, or "failed", with the message, unless it is killed.
//
// Closing the command's standard input cancels the run.
namespace convex_cover {

/// Runs one job, and ends the process.
[[noreturn]] void runHostedJob();

}  // namespace convex_cover
