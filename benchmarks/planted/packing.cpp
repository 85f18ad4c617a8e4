// ν of any digraph, or with a k whether ν reaches it: local search, and a branch and bound on the cycles through an upset.
#include <functional>

#include "common.h"

using Cycle = std::vector<std::pair<int, int>>;

void set_arcs(Matrix &w, const Cycle &cycle, Cost value) {
    for (auto [u, v] : cycle) w[u][v] = value;
}

// Calls `visit` for each cycle of `length` arcs that starts with the path, until that returns true.
bool each_cycle(const Matrix &w, Cycle &path, int length, int least, const std::function<bool(const Cycle &)> &visit) {
    int first = path[0].first, last = path.back().second;
    bool closes = (int)path.size() + 1 == length;
    for (int v = closes ? first : least; v < (closes ? first + 1 : (int)w.size()); v++) {
        if (!w[last][v] || (!closes && std::any_of(path.begin(), path.end(), [&](auto arc) { return arc.first == v; }))) continue;
        path.emplace_back(last, v);
        bool is_done = closes ? visit(Cycle(path)) : each_cycle(w, path, length, least, visit);
        path.pop_back();
        if (is_done) return true;
    }
    return false;
}

// Ten runs that swap cycles of three or four arcs one for one, and then take shortest cycles while any is left.
int good_packing(const Matrix &w, int enough) {
    std::vector<Cycle> cycles;
    size_t triangles = 0;
    for (int length : {3, 4}) {
        triangles = cycles.size();
        for (int u : all_of(w))
            for (int v = u + 1; v < (int)w.size(); v++)
                if (Cycle path{{u, v}}; w[u][v])
                    each_cycle(w, path, length, u, [&](const Cycle &cycle) { return cycles.push_back(cycle), false; });
    }
    int best = 0;
    for (int run = 0; run < 10 && best < enough; run++) {
        Matrix owner(w.size(), std::vector<Cost>(w.size())), rest = w;
        int packed = 0;
        for (size_t step = 0; step < 10 * cycles.size(); step++) {
            int c = rng() % (triangles && step % 4 ? triangles : cycles.size());
            Cost other = 0;
            for (auto [u, v] : cycles[c])
                if (owner[u][v]) other = !other || other == owner[u][v] ? owner[u][v] : -1;
            if (other < 0) continue;
            if (other) set_arcs(owner, cycles[other - 1], 0), set_arcs(rest, cycles[other - 1], 1);
            set_arcs(owner, cycles[c], c + 1), set_arcs(rest, cycles[c], 0);
            packed += !other;
        }
        Vertices order = all_of(w);
        std::shuffle(order.begin(), order.end(), rng);
        for (int u : order)
            for (int v : order)
                if (Vertices before; rest[u][v] && (before = paths_from(rest, v))[u] >= 0) {
                    for (int x = u; x != v; x = before[x]) rest[before[x]][x] = 0;
                    rest[u][v] = 0;
                    packed++;
                }
        best = std::max(best, packed);
    }
    return best;
}

struct Search {
    Matrix w;
    int n;
    Vertices start, place;
    int ceiling, best;
    long nodes = 0;
    std::unordered_map<std::string, int> memo;

    explicit Search(const Matrix &graph) : w(graph), n(w.size()), start(good_ranking(w)), place(n) {
        for (int i = 0; i < n; i++) place[start[i]] = i;
        ceiling = cost_of(w, start);
        best = good_packing(w, ceiling);
    }

    // A cycle takes an upset of any ranking, and an arc in and an arc out at three vertices or more.
    int bound(const Vertices &order) {
        int visits = 0;
        for (int u = 0; u < n; u++) {
            int out = 0, in = 0;
            for (int v = 0; v < n; v++) out += w[u][v], in += w[v][u];
            visits += FAULT("visits-rounded-down") ? std::min(out, in) / 2 * 2 : std::min(out, in);
        }
        return std::min<int>(visits / 3, cost_of(w, order)) - FAULT("bound-off-by-one");
    }

    bool was_seen(int packed) {
        std::string key;
        for (int u = 0; u < (FAULT("key-of-32-vertices") ? std::min(n, 32) : n); u++)
            for (int v = 0; v < n; v++) key += '0' + w[u][v];
        if (FAULT("key-of-64-cells")) key.resize(64);
        auto [seen, is_new] = memo.try_emplace(key, packed);
        if (!is_new && seen->second >= packed) return true;
        seen->second = packed;
        return false;
    }

    void branch(int packed, Vertices order) {
        best = std::max(best, packed);
        if (best >= ceiling || (FAULT("node-limit") && ++nodes > 20000)) return;
        descend(w, order);
        int most = packed + bound(order);
        if (most <= best || was_seen(packed)) return;
        int u = -1, v = -1, fewest = n * n;  // the upset that lies on the fewest triangles
        for (int i = 0; i < n; i++)
            for (int j = 0; j < i; j++) {
                if (!w[order[i]][order[j]]) continue;
                int triangles = 0;
                for (int x = 0; x < n; x++) triangles += w[order[j]][x] && w[x][order[i]];
                if (triangles < fewest) fewest = triangles, u = order[i], v = order[j];
            }
        int longest = FAULT("triangles-only") ? 3 : FAULT("up-to-4-arcs") ? 4 : FAULT("up-to-6-arcs") ? 6 : n;
        if (FAULT("lone-triangle-is-safe") && fewest == 1) longest = 3;
        for (int length = 3; length <= longest && most > best; length++) {
            Cycle path{{u, v}};
            each_cycle(w, path, length, 0, [&](const Cycle &cycle) {
                int upsets = std::count_if(cycle.begin(), cycle.end(), [&](auto arc) { return place[arc.first] > place[arc.second]; });
                if (FAULT("one-upset-each") && upsets > 1) return false;
                set_arcs(w, cycle, 0);
                branch(packed + 1, order);
                set_arcs(w, cycle, 1);
                return most <= best;
            });
        }
        if (FAULT("upset-is-always-used") && fewest) return;
        w[u][v] = 0;
        branch(packed, order);
        w[u][v] = 1;
    }
};

// Some largest packing has every loop and 2-cycle.
int nu(Matrix w) {
    int total = 0;
    for (int u : all_of(w))
        for (int v = 0; v <= u; v++)
            if (w[u][v] && w[v][u]) w[u][v] = w[v][u] = 0, total++;
    for (Matrix &part : strong_components(w)) {
        Search search(part);
        Vertices &order = search.start;
        if (int cut = FAULT("thin-cut") && part.size() > 16 ? thin_cut(part, order) : 0) {
            Vertices top(order.begin(), order.begin() + cut), rest(order.begin() + cut, order.end());
            total += std::max(search.best, nu(induced(part, top)) + nu(induced(part, rest)));
            continue;
        }
        if (!FAULT("large-to-heuristic") || part.size() <= 30) search.branch(0, order);
        total += search.best;
    }
    return total;
}

int main(int count, char **words) {
    planted = count > 1 ? words[1] : "";
    int k = -1, found = nu(read_graph(k));
    std::cout << (k < 0 ? std::to_string(found) : found >= k ? "yes" : "no") << '\n';
}
