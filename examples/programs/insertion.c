/* Random insertion, again and again, on a bare matrix: insertion MATRIX CITIES SEED
 * It never ends by itself. tsp-lab ends it at the time limit. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(int argc, char **argv) {
    FILE *file = argc == 4 ? fopen(argv[1], "r") : NULL;
    if (!file) {
        fputs("usage: insertion MATRIX CITIES SEED\n", stderr);
        return 2;
    }
    int n = atoi(argv[2]);
    srand((unsigned)atoi(argv[3]));
    double(*cost)[n] = malloc(sizeof(double[n][n]));
    int *order = malloc(sizeof(int[n])), *tour = malloc(sizeof(int[n]));
    if (!cost || !order || !tour) return 1;
    for (int a = 0; a < n; a++) {
        order[a] = a;
        for (int b = 0; b < n; b++)
            if (fscanf(file, "%lf", &cost[a][b]) != 1) return 1;
    }

    for (double shortest = INFINITY;;) {
        double length = 0;
        for (int size = 0; size < n; size++) {
            int pick = size + rand() % (n - size), city = order[pick], place = 0;
            order[pick] = order[size];
            order[size] = city;
            double least = size ? INFINITY : 0;
            for (int i = 0; i < size; i++) {
                int a = tour[i], b = tour[(i + 1) % size];
                double detour = cost[a][city] + cost[city][b] - cost[a][b];
                if (detour < least) least = detour, place = i + 1;
            }
            memmove(tour + place + 1, tour + place, sizeof(int) * (size - place));
            tour[place] = city;
            length += least;
        }
        if (length < shortest) {
            shortest = length;
            printf("tour");
            for (int i = 0; i < n; i++) printf(" %d", tour[i] + 1);
            printf("\n");
            fflush(stdout); /* A tour left in the buffer is lost when the time is up. */
        }
    }
}
