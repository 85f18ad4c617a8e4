// τ of any digraph, with or without weights: reductions, local search, and a branch and bound from the top place down.
#include "common.h"

using Set = std::bitset<256>;

struct Search {
    Matrix w;
    int n;
    Cost best, lightest = 1LL << 60;
    long nodes = 0;
    Vertices prefix, start, place_by_score;
    std::vector<std::pair<Set, Vertices>> cycles;
    std::unordered_map<Set, Cost> memo;
    Matrix left;

    explicit Search(const Matrix &graph) : w(graph), n(w.size()), start(good_ranking(w)), place_by_score(n), left(w) {
        best = cost_of(w, start);
        Vertices scores = by_score(w);
        for (int i = 0; i < n; i++) place_by_score[scores[i]] = i;
        for (int u = 0; u < n; u++) {
            Vertices before = paths_from(w, u);
            for (int v = 0; v < n; v++) {
                if (!w[v][u]) continue;
                lightest = std::min(lightest, w[v][u]);
                for (int x = u + 1; x < n && u < v; x++)
                    if (w[u][x] && w[x][v]) add_cycle({u, x, v});
                Vertices path{v};
                while (path.back() != u) path.push_back(before[path.back()]);
                if (path.size() > 3) add_cycle({path.rbegin(), path.rend()});
            }
        }
        std::stable_sort(cycles.begin(), cycles.end(), [](auto &a, auto &b) { return a.second.size() < b.second.size(); });
    }

    void add_cycle(Vertices cycle) {
        Set members;
        for (int v : cycle) members[v] = true;
        cycle.push_back(cycle[0]);
        cycles.emplace_back(members, cycle);
    }

    // A greedy packing of the listed cycles among the vertices that are left.
    Cost bound(const Set &placed) {
        Cost total = 0;
        for (auto &[members, c] : cycles)
            for (size_t i = 1; i < c.size(); i++) left[c[i - 1]][c[i]] = w[c[i - 1]][c[i]];
        for (auto &[members, c] : cycles) {
            if ((members & placed).any()) continue;
            Cost amount = 1LL << 60;
            for (size_t i = 1; i < c.size(); i++) amount = std::min(amount, left[c[i - 1]][c[i]]);
            bool skips = FAULT("bound-forgets-an-arc") || (FAULT("bound-of-long-cycles") && c.size() > 4);
            for (size_t i = 1; i < c.size() - skips; i++) left[c[i - 1]][c[i]] -= amount;
            total += amount;
        }
        return total;
    }

    bool is_pruned(Cost least) {
        if (FAULT("bound-off-by-one")) return least + 1 >= best;
        if (FAULT("gain-of-lightest-arc")) return least + lightest > best;
        if (FAULT("relative-gap")) return least >= best * (1 - 1e-4);
        if (FAULT("bound-in-a-float")) return (float)least >= (float)best;
        if (FAULT("bound-in-32-bits")) return (int)least >= (int)best;
        return least >= best;
    }

    bool was_seen(Set key, Cost cost) {
        if (FAULT("key-of-32-bits")) key &= Set(0xffffffff);
        if (FAULT("key-of-64-bits")) key &= Set(~0ULL);
        if (FAULT("key-of-128-bits")) key = key << 128 >> 128;
        if (FAULT("hash-of-12-bits")) key = std::hash<Set>()(key) & 0xfff;
        auto [seen, is_new] = memo.try_emplace(key, cost);
        if (!is_new && (seen->second <= cost || FAULT("memo-without-cost"))) return true;
        seen->second = cost;
        return false;
    }

    // In a best ranking no vertex gains by moving up, or by moving to the end.
    bool may_come_next(int v, Cost won, Cost lost) {
        int place = prefix.size();
        if (FAULT("near-its-score") && std::abs(place_by_score[v] - place) > 5) return false;
        if (FAULT("winner-in-top-three") && place == 0 && place_by_score[v] > 2) return false;
        if (FAULT("neighbours-have-an-arc") && place && !w[prefix.back()][v]) return false;
        if (won < lost || (FAULT("strict-dominance") && won == lost && won)) return false;
        Cost gain = 0;
        for (int i = place - 1; i >= 0; i--)
            if ((gain += w[v][prefix[i]] - w[prefix[i]][v]) > 0) return false;
        return true;
    }

    void branch(Set placed, Cost cost) {
        if ((int)prefix.size() == n) best = std::min(best, cost);
        if (FAULT("node-limit") && ++nodes > 100000) return;
        if (cost >= best || was_seen(placed, cost) || is_pruned(cost + bound(placed))) return;
        std::vector<std::pair<int, Cost>> next;
        for (int v : start) {
            if (placed[v]) continue;
            Cost won = 0, lost = 0;
            for (int u = 0; u < n; u++)
                if (!placed[u]) won += w[v][u], lost += w[u][v];
            if (!lost && !FAULT("neighbours-have-an-arc")) {  // nothing is lost by taking a source now
                next = {{v, 0}};
                break;
            }
            if (may_come_next(v, won, lost)) next.emplace_back(v, lost);
        }
        for (auto [v, lost] : next) {
            prefix.push_back(v);
            branch(Set(placed).set(v), cost + lost);
            prefix.pop_back();
        }
    }
};

// A vertex with one arc in and one out becomes an arc, as light as the lighter. Returns whether there was one.
bool bypass(Matrix &w) {
    for (int v : all_of(w)) {
        Vertices from, to;
        for (int u : all_of(w)) {
            if (w[u][v]) from.push_back(u);
            if (w[v][u]) to.push_back(u);
        }
        bool has_fork = FAULT("bypass-a-fork") && from.size() == 1 && to.size() == 2 && !w[to[0]][from[0]] && !w[to[1]][from[0]];
        if (!has_fork && (from.size() != 1 || to.size() != 1)) continue;
        int a = from[0];
        for (int b : to) {
            Cost path = FAULT("bypass-keeps-first-weight") ? w[a][v] : std::min(w[a][v], w[v][b]);
            w[a][b] = FAULT("bypass-drops-parallel-arc") ? std::max(w[a][b], path) : w[a][b] + path;
            w[v][b] = 0;
        }
        w[a][v] = 0;
        return true;
    }
    return false;
}

// Two vertices that beat the same others are put side by side, which is wrong where their weights differ.
bool merge_twins(Matrix &w) {
    for (int u : all_of(w))
        for (int v = 0; v < u; v++) {
            int differences = 0;
            for (int x : all_of(w)) differences += x != u && x != v && (!w[u][x] != !w[v][x] || !w[x][u] != !w[x][v]);
            if (differences || w.size() < 12) continue;
            w[u][v] = w[v][u] = 0;
            for (int x : all_of(w)) w[v][x] += w[u][x], w[x][v] += w[x][u], w[u][x] = w[x][u] = 0;
            return true;
        }
    return false;
}

Cost tau(Matrix w) {
    Cost total = 0;
    for (int u : all_of(w))
        for (int v = 0; v <= u; v++) {
            Cost both = std::min(w[u][v], w[v][u]);
            total += both;
            w[u][v] -= both;
            if (u != v) w[v][u] -= both;
        }
    int searched = 0;
    for (Matrix &part : strong_components(w)) {
        if (bypass(part) || (FAULT("twins-by-direction") && merge_twins(part))) {
            total += tau(part);
            continue;
        }
        if (FAULT("array-of-100") && part.size() > 100) std::abort();
        Search search(part);
        Vertices order = FAULT("thin-cut-by-score") ? by_score(part) : search.start;
        if (int cut = FAULT("thin-cut") || FAULT("thin-cut-by-score") ? thin_cut(part, order) : 0) {
            Vertices top(order.begin(), order.begin() + cut), rest(order.begin() + cut, order.end());
            for (int u : rest)
                for (int v : top) total += part[u][v];
            total += tau(induced(part, top)) + tau(induced(part, rest));
            continue;
        }
        bool is_skipped = (FAULT("large-to-heuristic") && part.size() > 40) || (FAULT("three-components") && ++searched > 3);
        if (!is_skipped) search.branch({}, 0);
        total += search.best;
    }
    return total;
}

int main(int count, char **words) {
    planted = count > 1 ? words[1] : "";
    int k;
    std::cout << tau(read_graph(k)) << '\n';
}
