"""Maximises modularity exactly with igraph. Arguments: a graph as JSON, seconds."""

import faulthandler
import json
import sys
import time

import igraph

with open(sys.argv[1], encoding="utf-8") as file:
    given = json.load(file)
graph = igraph.Graph(n=given["n"], edges=given["edges"])

# igraph has no time limit, and a Python timer would wait for its C code to
# return. This watchdog ends the process, after writing "Timeout" to stderr.
faulthandler.dump_traceback_later(float(sys.argv[2]), exit=True)
began = time.perf_counter()
clusters = graph.community_optimal_modularity(weights=given["weights"])
seconds = time.perf_counter() - began
faulthandler.cancel_dump_traceback_later()
print(json.dumps({"status": "optimal", "seconds": seconds, "cluster": clusters.membership}))
