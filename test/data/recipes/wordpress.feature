Feature: WordPress on fresh data

  Scenario Outline: The same category is added, and the same file is uploaded
    Given I visit "/wp-login.php"
    And I submit the form with:
      | Username or Email Address | admin           |
      | Password                  | correct-horse-9 |
    When I visit "/wp-admin/edit-tags.php?taxonomy=category"
    And I fill in "tag-name" with "Recipes"
    And I press "Add New Category"
    Then I should see "Category added."
    And the database should have these "wp_terms":
      | term_id | slug    |
      | 2       | recipes |
    When I visit "/wp-admin/media-new.php?browser-uploader"
    And I attach the file "photo.png" to "async-upload"
    And I press "Upload"
    Then the database should have these "wp_postmeta":
      | meta_key          | meta_value |
      | _wp_attached_file | photo.png  |
    When I visit "/wp-content/uploads/photo.png"
    Then the response status should be 200

    Examples:
      | n |
      | 1 |
      | 2 |
      | 3 |
      | 4 |
      | 5 |
      | 6 |
