// What the two solvers with planted faults share. Each runs as `PROGRAM [FAULT]`, and is right without a fault.
#include <algorithm>
#include <bitset>
#include <cstdio>
#include <cstdlib>
#include <iostream>
#include <numeric>
#include <random>
#include <string>
#include <unordered_map>
#include <vector>

using Cost = long long;
using Vertices = std::vector<int>;
using Matrix = std::vector<std::vector<Cost>>;  // the weight of each arc, and 0 where there is none

inline std::string planted;
inline std::mt19937 rng(1);
#define FAULT(name) ([] { static const bool is_on = planted == name; return is_on; }())

// `n m` or `n m k`, then `u v` or `u v w` for each arc.
inline Matrix read_graph(int &k) {
    std::string line;
    std::getline(std::cin, line);
    int n = 0, m = 0;
    std::sscanf(line.c_str(), "%d %d %d", &n, &m, &k);
    Matrix w(n, std::vector<Cost>(n));
    while (m-- && std::getline(std::cin, line)) {
        int u, v;
        Cost weight = 1;
        std::sscanf(line.c_str(), "%d %d %lld", &u, &v, &weight);
        w[u][v] = weight;
    }
    return w;
}

inline Vertices all_of(const Matrix &w) {
    Vertices all(w.size());
    std::iota(all.begin(), all.end(), 0);
    return all;
}

inline Matrix induced(const Matrix &w, const Vertices &part) {
    Matrix sub;
    for (int u : part) {
        sub.emplace_back();
        for (int v : part) sub.back().push_back(w[u][v]);
    }
    return sub;
}

// The vertex before each on a shortest path from `start`, or -1.
inline Vertices paths_from(const Matrix &w, int start, bool backwards = false) {
    Vertices before(w.size(), -1), queue{start};
    before[start] = start;
    for (size_t i = 0; i < queue.size(); i++)
        for (size_t v = 0; v < w.size(); v++)
            if (before[v] < 0 && (backwards ? w[v][queue[i]] : w[queue[i]][v])) before[v] = queue[i], queue.push_back(v);
    return before;
}

inline std::vector<Matrix> strong_components(const Matrix &w) {
    std::vector<Matrix> components;
    std::vector<bool> seen(w.size());
    for (int root : all_of(w)) {
        if (seen[root]) continue;
        Vertices from = paths_from(w, root), to = paths_from(w, root, true), part;
        for (int v : all_of(w))
            if (from[v] >= 0 && to[v] >= 0) seen[v] = true, part.push_back(v);
        if (part.size() > 1) components.push_back(induced(w, part));
    }
    return components;
}

inline Cost cost_of(const Matrix &w, const Vertices &order) {
    Cost cost = 0;
    for (size_t i = 0; i < order.size(); i++)
        for (size_t j = 0; j < i; j++) cost += w[order[i]][order[j]];
    return cost;
}

inline Vertices by_score(const Matrix &w) {
    std::vector<Cost> score(w.size());
    Vertices order = all_of(w);
    for (int u : order)
        for (int v : order) score[u] += w[u][v] - w[v][u];
    std::stable_sort(order.begin(), order.end(), [&](int u, int v) { return score[u] > score[v]; });
    return order;
}

// Move each vertex to its best place until none gains.
inline void descend(const Matrix &w, Vertices &order) {
    for (bool gained = true; gained;) {
        gained = false;
        for (int place = 0; place < (int)order.size(); place++) {
            int v = order[place], target = place;
            Cost best = 0;
            for (int step : {-1, 1}) {
                Cost gain = 0;
                for (int i = place + step; i >= 0 && i < (int)order.size(); i += step)
                    if ((gain += step * (w[order[i]][v] - w[v][order[i]])) > best) best = gain, target = i;
            }
            if (!best) continue;
            order.erase(order.begin() + place);
            order.insert(order.begin() + target, v);
            gained = true;
        }
    }
}

// The best of a descent from the scores and of 30 from random orders.
inline Vertices good_ranking(const Matrix &w) {
    Vertices best = by_score(w), order = best;
    descend(w, best);
    for (int restart = 0; restart < 30; restart++) {
        std::shuffle(order.begin(), order.end(), rng);
        descend(w, order);
        if (cost_of(w, order) < cost_of(w, best)) best = order;
    }
    return best;
}

// A place in the order that only one or two arcs go back over, with four vertices or more on each side; or 0.
inline int thin_cut(const Matrix &w, const Vertices &order) {
    for (int cut = 4; cut + 4 <= (int)order.size(); cut++) {
        int back = 0;
        for (size_t i = cut; i < order.size(); i++)
            for (int j = 0; j < cut; j++) back += w[order[i]][order[j]] > 0;
        if (back <= 2) return cut;
    }
    return 0;
}
