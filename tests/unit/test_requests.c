/* What reads a request, without a socket. */

#include <ctype.h>
#include <string.h>

#include "app/server/common/address.h"
#include "app/server/http/body.h"
#include "app/server/http/guard.h"
#include "app/server/http/query.h"
#include "app/server/http/routes.h"
#include "base/array.h"
#include "tests/support/support.h"

static bool parse_changes(const char *text, PrinterChanges *changes, PlatenError *error)
{
    return body_parse_changes((const uint8_t *)text, strlen(text), changes, error);
}

START_TEST(changes_are_read_after_a_byte_order_mark)
{
    PrinterChanges changes;
    ck_assert(
        parse_changes("\xEF\xBB\xBF{\"paper\": \"low\",\r\n\"roll_mm\": 80}", &changes, NULL));
    ck_assert_uint_eq(changes.part_count, 1);
    ck_assert_str_eq(changes.parts[0].part, "paper");
    ck_assert_str_eq(changes.parts[0].state, "low");
    ck_assert(changes.loads_roll && changes.roll_mm == 80);
}
END_TEST

START_TEST(bad_bodies_are_refused)
{
    const char *const bodies[] = {"",
                                  "[]",
                                  "{\"paper\": 1}",
                                  "{\"paper\": \"open\"}",
                                  "{\"paper\": \"ok\\u0000\"}",
                                  "{\"paper\": \"ok\", \"paper\": \"out\"}",
                                  "{\"roll_mm\": -1}",
                                  "{\"roll_mm\": \"5\"}",
                                  "{\"track1\": null}",
                                  "{\"track4\": \"1\"}"};
    for (size_t index = 0; index < ARRAY_LENGTH(bodies); index++) {
        const char *body = bodies[index];
        PrinterChanges changes;
        Card card;
        PlatenError error;
        ck_assert_msg(!parse_changes(body, &changes, &error), "%s", body);
        ck_assert_int_eq(error.status, PLATEN_ERROR_INVALID);
        ck_assert(!body_parse_card((const uint8_t *)body, strlen(body), &card, NULL));
    }
}
END_TEST

START_TEST(seconds_are_plain_decimals)
{
    uint64_t duration_us = 0;
    ck_assert(parse_seconds("1.25", &duration_us) && duration_us == 1250000);
    ck_assert(parse_seconds(".0000019", &duration_us) && duration_us == 1);
    const char *const wrong[] = {"",    ".",  "-1",    "1e3",
                                 "1,5", "2s", "86401", "99999999999999999999"};
    for (size_t index = 0; index < ARRAY_LENGTH(wrong); index++) {
        ck_assert_msg(!parse_seconds(wrong[index], &duration_us), "%s", wrong[index]);
    }
}
END_TEST

START_TEST(addresses_have_defaults)
{
    const char *const forms[][2] = {{"9101", "127.0.0.1:9101"},   {":0", "127.0.0.1:0"},
                                    {"localhost", "127.0.0.1:7"}, {"127.0.0.9:80", "127.0.0.9:80"},
                                    {"[::1]", "[::1]:7"},         {"0.0.0.0:5", "127.0.0.1:5"},
                                    {"[::]:5", "[::1]:5"}};
    for (size_t index = 0; index < ARRAY_LENGTH(forms); index++) {
        Address address;
        char text[ADDRESS_TEXT_SIZE];
        ck_assert(address_parse(forms[index][0], 7, &address, NULL));
        address = address_for_clients(&address);
        address_format(&address, text);
        ck_assert_str_eq(text, forms[index][1]);
    }
}
END_TEST

START_TEST(the_guard_knows_this_machine_and_the_token)
{
    const struct {
        Credentials credentials;
        const char *token;
        Verdict verdict;
    } cases[] = {
        {{"LOCALHOST:8", "http://localhost:8"}, NULL, VERDICT_ALLOWED},
        {{"[::1]:8"}, NULL, VERDICT_ALLOWED},
        {{"127.0.0.1.example"}, NULL, VERDICT_FOREIGN_HOST},
        {{"localhost:8@other.example"}, NULL, VERDICT_FOREIGN_HOST},
        {{"[::1"}, NULL, VERDICT_FOREIGN_HOST},
        {{"localhost:8", "http://localhost:80"}, NULL, VERDICT_FOREIGN_ORIGIN},
        {{NULL, "http://localhost"}, NULL, VERDICT_FOREIGN_ORIGIN},
        {{"a.example", "https://a.example", "bearer ab"}, "ab", VERDICT_ALLOWED},
        {{.authorization = "Bearer abab"}, "ab", VERDICT_NO_TOKEN},
        {{.authorization = "Bearer "}, "ab", VERDICT_NO_TOKEN},
        {{.cookie = "x=1; platen_token=ab; y=2"}, "ab", VERDICT_ALLOWED},
        {{.cookie = "my_platen_token=ab"}, "ab", VERDICT_NO_TOKEN},
        {{.query_token = "ab"}, "ab", VERDICT_ALLOWED_BY_QUERY},
    };
    for (size_t index = 0; index < ARRAY_LENGTH(cases); index++) {
        ck_assert_msg(guard_judge(&cases[index].credentials, cases[index].token) ==
                          cases[index].verdict,
                      "case %zu", index);
    }
}
END_TEST

static bool is_in_api(const Route *route)
{
    return strncmp(route->path, "/api/", strlen("/api/")) == 0 ||
           strcmp(route->path, "/healthz") == 0;
}

START_TEST(the_openapi_file_lists_the_routes_and_no_others)
{
    json_t *description =
        json_load_file("app/server/http/openapi.json", JSON_REJECT_DUPLICATES, NULL);
    json_t *paths = json_object_get(description, "paths");
    const Route *route = NULL;
    for (size_t index = 0; (route = route_at(index)) != NULL; index++) {
        char method[16] = "";
        for (size_t letter = 0; route->method[letter] != '\0'; letter++) {
            method[letter] = (char)tolower(route->method[letter]);
        }
        ck_assert_msg(!is_in_api(route) ||
                          json_object_del(json_object_get(paths, route->path), method) == 0,
                      "%s %s is not described", route->method, route->path);
    }
    for (void *path = json_object_iter(paths); path != NULL;
         path = json_object_iter_next(paths, path)) {
        ck_assert_msg(json_object_size(json_object_iter_value(path)) == 0, "%s has no route",
                      json_object_iter_key(path));
    }
    json_decref(description);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, changes_are_read_after_a_byte_order_mark);
    tcase_add_test(tests, bad_bodies_are_refused);
    tcase_add_test(tests, seconds_are_plain_decimals);
    tcase_add_test(tests, addresses_have_defaults);
    tcase_add_test(tests, the_guard_knows_this_machine_and_the_token);
    tcase_add_test(tests, the_openapi_file_lists_the_routes_and_no_others);
}
