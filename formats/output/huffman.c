#include "formats/output/huffman.h"

#include <stddef.h>

#include "render/bitmap.h"

/* The leaves come first, from the lightest, and then the joints in the order of making. */
typedef struct Tree {
    size_t leaf_count;
    uint16_t symbols[HUFFMAN_SYMBOLS];
    uint32_t weights[2 * HUFFMAN_SYMBOLS];
    uint16_t parents[2 * HUFFMAN_SYMBOLS];
    uint16_t depths[2 * HUFFMAN_SYMBOLS];
} Tree;

BitString code_from_top(unsigned number, unsigned length)
{
    const unsigned mirrored =
        (unsigned)mirror_byte((uint8_t)number) << 8 | mirror_byte((uint8_t)(number >> 8));
    return (BitString){mirrored >> (16 - length), length};
}

static void add_leaf(Tree *tree, uint16_t symbol, uint32_t weight)
{
    size_t place = tree->leaf_count++;
    for (; place > 0 && tree->weights[place - 1] > weight; place--) {
        tree->weights[place] = tree->weights[place - 1];
        tree->symbols[place] = tree->symbols[place - 1];
    }
    tree->weights[place] = weight;
    tree->symbols[place] = symbol;
}

/* Joints are made in the order of their weights, so the lightest node is the next leaf or the next
 * joint. Returns the greatest depth, which is that of the lightest leaf. */
static unsigned join_leaves(Tree *tree)
{
    const size_t root = 2 * tree->leaf_count - 2;
    size_t leaf = 0;
    size_t joint = tree->leaf_count;
    for (size_t made = joint; made <= root; made++) {
        tree->weights[made] = 0;
        for (int side = 0; side < 2; side++) {
            const size_t lightest =
                leaf < tree->leaf_count &&
                        (joint == made || tree->weights[leaf] <= tree->weights[joint])
                    ? leaf++
                    : joint++;
            tree->weights[made] += tree->weights[lightest];
            tree->parents[lightest] = (uint16_t)made;
        }
    }
    tree->depths[root] = 0;
    for (size_t node = root; node-- > 0;) {
        tree->depths[node] = (uint16_t)(tree->depths[tree->parents[node]] + 1);
    }
    return tree->depths[0];
}

void huffman_make(const uint32_t weights[HUFFMAN_SYMBOLS], BitString codes[HUFFMAN_SYMBOLS])
{
    Tree tree = {0};
    for (size_t symbol = 0; symbol < HUFFMAN_SYMBOLS; symbol++) {
        codes[symbol] = (BitString){0};
        if (weights[symbol] > 0) {
            add_leaf(&tree, (uint16_t)symbol, weights[symbol]);
        }
    }
    while (join_leaves(&tree) > LONGEST_CODE) { /* More even weights give a flatter tree. */
        for (size_t leaf = 0; leaf < tree.leaf_count; leaf++) {
            tree.weights[leaf] = tree.weights[leaf] / 2 + 1;
        }
    }
    unsigned counts[LONGEST_CODE + 1] = {0};
    for (size_t leaf = 0; leaf < tree.leaf_count; leaf++) {
        codes[tree.symbols[leaf]].length = tree.depths[leaf];
        counts[tree.depths[leaf]]++;
    }
    unsigned next[LONGEST_CODE + 1] = {0};
    for (size_t length = 1; length <= LONGEST_CODE; length++) {
        next[length] = 2 * (next[length - 1] + counts[length - 1]);
    }
    for (size_t symbol = 0; symbol < HUFFMAN_SYMBOLS; symbol++) {
        const unsigned length = codes[symbol].length;
        codes[symbol] = code_from_top(next[length]++, length);
    }
}
