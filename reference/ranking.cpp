// A solver for `tourpack regress --problem fas`: the ranking with the fewest upsets, by a recurrence over subsets.
//
//     c++ -O2 -o ranking reference/ranking.cpp
//     tourpack regress --problem fas --solver ./ranking

#include <bitset>
#include <iostream>
#include <vector>

int main() {
    int n, m;
    if (!(std::cin >> n >> m) || n > 24) {
        std::cerr << "expected `n m`, with n at most 24\n";
        return 1;
    }
    std::vector<unsigned> beaten_by(n);
    for (int u, v; m-- && std::cin >> u >> v;) beaten_by[v] |= 1u << u;

    // For each set of vertices: its fewest upsets, and the first vertex of such a ranking.
    std::vector<short> fewest(1u << n), first(1u << n, -1);
    for (unsigned set = 1; set < fewest.size(); set++)
        for (int v = 0; v < n; v++) {
            if (!(set >> v & 1)) continue;
            int upsets = fewest[set ^ 1u << v] + std::bitset<32>(beaten_by[v] & set).count();
            if (first[set] < 0 || upsets < fewest[set]) fewest[set] = upsets, first[set] = v;
        }

    std::cout << "c searched " << fewest.size() << " subsets\n" << fewest.back() << '\n';
    for (unsigned set = fewest.size() - 1; set; set ^= 1u << first[set]) std::cout << first[set] << ' ';
    std::cout << '\n';
}
